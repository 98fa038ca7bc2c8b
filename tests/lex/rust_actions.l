%option unicode extras="Vec<usize>" error="String"
%token Word(&str) Int(u8)
%{
fn parse(digits: &str) -> Result<u8, String> {
    digits.parse().map_err(|_| format!("{digits} is too large"))
}
%}
%%
\p{L}+      return Word;
[0-9]+      return Ok(Token::Int(parse(lex.slice())?));
\n          { let end = lex.span().end; lex.extras.push(end); }
"#"         {
                if lex.remainder().starts_with('{') {
                    lex.bump(1);
                    return Ok(Token::Word(lex.slice()));
                }
            }
" "
