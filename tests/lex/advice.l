/* `advice.flex`, ported by following the messages and docs/from-flex.md. */
%option extras="Extras" pre-action="before"
%token Pair(usize, usize)
%x INNER
%s OTHER
%{
#[derive(Clone, Default)]
pub struct Extras {
    pub log: String,
    actions: usize,
    saved: TokenMode,
}

fn before(lex: &mut scangen::Lexer<Token>) {
    lex.extras.actions += 1;
}

fn note(lex: &mut scangen::Lexer<Token>, number: usize) {
    lex.extras.log += &format!("<{number}>");
}
%}
%%
l\n*        { let line = lex.position().line + lex.slice().iter().filter(|&&byte| byte == b'\n').count(); note(lex, line); }
n           { note(lex, lex.extras.actions); }
e+          { let text = String::from_utf8_lossy(lex.slice()); lex.extras.log += &text; note(lex, lex.span().len()); }
(?<a>p+)q*  { return Ok(Token::Pair(lex.capture("a").map_or(0, <[u8]>::len), lex.span().len())); }
r+          { if lex.span().len() > 2 { return lex.reject(); } note(lex, lex.span().len()); }
"["         { lex.extras.saved = lex.mode(); lex.begin(TokenMode::INNER); }
<INNER>"]"  lex.begin(lex.extras.saved);
<*>"("      { lex.push_mode(TokenMode::OTHER); let top = { let mut copy = lex.clone(); copy.pop_mode(); copy.mode() }; note(lex, top as usize); }
<OTHER>")"  { lex.pop_mode(); note(lex, lex.mode() as usize); }
u[en]       { lex.less(lex.span().len() - 1); note(lex, 0); }
i           { if let Some(&next) = lex.remainder().first() { lex.bump(1); note(lex, next.into()); } }
m           { lex.more(); note(lex, 1); }
k+          { lex.less(1); note(lex, 2); return Ok(Token::Kept); }
c           { note(lex, 3); return Ok(Token::Char(lex.slice()[0])); }
<*>\n       { let line = lex.position().line + 1; note(lex, line); }
zzz         { note(lex, 4); lex.finish(); }
