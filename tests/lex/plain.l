%{
/* C only */
#include "tokens.h"
%}
%x STR
%%
"if"            return IF;
"type"          return type;
"error"         return Error;
[a-z]+          return NAME;
\"              { BEGIN(STR); yymore(); }
<STR>[^"]+      yymore();
<STR>\"         { BEGIN INITIAL; return STRING; }
" "             ;
