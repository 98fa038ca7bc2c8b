/* Each plain statement that gives something other than a name. */
%x INNER
%%
[a-z]+"!"   { ECHO; yyless(yyleng - 1); return Short; }
"<="        return '<';
[-+]        return yytext[0];
"12"        { ECHO; REJECT; }
"123"       REJECT;
[0-9]       return *yytext;
"("         { yy_push_state(YY_START); BEGIN(INNER); }
<INNER>")"  { yy_pop_state(); return '\n'; }
"."         return YY_NULL;
<<EOF>>     return End;
