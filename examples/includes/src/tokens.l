%option unicode
%token Include(&str) Define(&str, &str) Name(&str) Number(&str)
NAME    [A-Za-z_][A-Za-z0-9_]*
%%
^"#include"" "+\"(?<file>[^"\n]+)\"           { return Ok(Token::Include(lex.capture("file").ok_or(())?)); }
^"#define"" "+(?<name>{NAME})(?<body>[ \t].*)?  {
    return Ok(Token::Define(lex.capture("name").ok_or(())?, lex.capture("body").unwrap_or("")));
}
{NAME}          return Name;
[0-9]+          return Number;
[-+*/=();,]     return yytext[0];
[ \t\r\n]+      ;
