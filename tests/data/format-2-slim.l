%option unicode extras="usize"
%token Name(&str) Int(u64)
%x COMMENT
%%
^"#"[a-z]+                  return Directive;
[a-z]+/" "*"("              return Call;
[αβ]+|[a-z]+           return Name;
[0-9]+/".."                 return From;
[0-9]+                      { lex.extras += 1; return Ok(Token::Int(lex.slice().parse().map_err(|_| ())?)); }
".."/[0-9]+                 return Until;
"<<<"                       { yyless(1); return Less; }
"@"                         yymore();
"/*"                        yy_push_state(COMMENT);
<COMMENT>"/*"               yy_push_state(COMMENT);
<COMMENT>"*/"               yy_pop_state();
<COMMENT>.|\n               ;
<COMMENT><<EOF>>            return Unclosed;
[ \n(<]                     ;
"~"{70}                     return Less;
