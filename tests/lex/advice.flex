/* Uses each of flex's names for which scangen has advice. `advice.l` is its port. */
%option noyywrap stack yylineno
%x INNER
%s OTHER
%{
enum { Pair = 256, Kept };
int actions, saved, yylval;
#define YY_USER_ACTION actions++;
#define note(number) printf("<%d>", (int)(number))
%}
%%
l\n*        note(yylineno);
n           note(actions);
e+          { ECHO; note(yyleng); }
p+q*        { yylval = strspn(yytext + strspn(yytext, "m"), "p"); return Pair; }
r+          { if (yyleng > 2) REJECT; note(yyleng); }
"["         { saved = YY_START; BEGIN(INNER); }
<INNER>"]"  BEGIN(saved);
<*>"("      { yy_push_state(OTHER); note(yy_top_state()); }
<OTHER>")"  { yy_pop_state(); note(YY_START); }
u[en]       { unput(yytext[yyleng - 1]); note(0); }
i           note(input());
m           { yymore(); note(1); }
k+          { yyless(1); note(2); return Kept; }
c           { note(3); return yytext[0]; }
<*>\n       note(yylineno);
zzz         { note(4); yyterminate(); }
%%
int main(void) {
  /* Popping an empty stack is fatal to flex, where scangen goes to INITIAL. */
  for (int i = 0; i < 200; i++) yy_push_state(INITIAL);
  for (int token; (token = yylex());) {
    if (token == Pair) printf("Pair(%d, %d)", yylval, yyleng);
    else if (token == Kept) printf("Kept");
    else printf("Char(%d)", token);
  }
}
