%option unicode
%token Int(i64)
%x COMMENT
%%
[0-9]+          { return Ok(Token::Int(lex.slice().parse().map_err(|_| ())?)); }
"+"             return Plus;
"-"             return Minus;
"*"|×           return Times;
"/"|÷           return Over;
"("             return Open;
")"             return Close;
"/*"            BEGIN(COMMENT);
<COMMENT>"*/"   BEGIN(INITIAL);
<COMMENT>.|\n   ;
<COMMENT><<EOF>> return UnclosedComment;
[ \t\n]+        ;
