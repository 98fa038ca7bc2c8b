// The rules of the C benchmark, for re2c. Each action is both C and Rust. The text ends in NUL.
exponent = [eE] [+-]? [0-9]+;

[\x00]       { return END; }
*            { return UNMATCHED; }
[ \t\r\n\f]+ | [\\] [\r]? [\n] | "//" [^\n\x00]* { return SKIPPED; }
"/*" [^*\x00]* "*"+ ([^/*\x00] [^*\x00]* "*"+)* "/" { return SKIPPED; }
"auto"       { return KW_AUTO; }
"break"      { return KW_BREAK; }
"case"       { return KW_CASE; }
"char"       { return KW_CHAR; }
"const"      { return KW_CONST; }
"continue"   { return KW_CONTINUE; }
"default"    { return KW_DEFAULT; }
"do"         { return KW_DO; }
"double"     { return KW_DOUBLE; }
"else"       { return KW_ELSE; }
"enum"       { return KW_ENUM; }
"extern"     { return KW_EXTERN; }
"float"      { return KW_FLOAT; }
"for"        { return KW_FOR; }
"goto"       { return KW_GOTO; }
"if"         { return KW_IF; }
"inline"     { return KW_INLINE; }
"int"        { return KW_INT; }
"long"       { return KW_LONG; }
"register"   { return KW_REGISTER; }
"restrict"   { return KW_RESTRICT; }
"return"     { return KW_RETURN; }
"short"      { return KW_SHORT; }
"signed"     { return KW_SIGNED; }
"sizeof"     { return KW_SIZEOF; }
"static"     { return KW_STATIC; }
"struct"     { return KW_STRUCT; }
"switch"     { return KW_SWITCH; }
"typedef"    { return KW_TYPEDEF; }
"union"      { return KW_UNION; }
"unsigned"   { return KW_UNSIGNED; }
"void"       { return KW_VOID; }
"volatile"   { return KW_VOLATILE; }
"while"      { return KW_WHILE; }
(([0-9]+ "." [0-9]* | "." [0-9]+) exponent? | [0-9]+ exponent) [fFlL]? { return FLOAT; }
['] ([^'\\\n\x00] | [\\] [^\n\x00])+ ['] { return CHAR; }
["] ([^"\\\n\x00] | [\\] [^\x00])* ["] { return STR; }
"..."        { return ELLIPSIS; }
">>="        { return SHR_ASSIGN; }
"<<="        { return SHL_ASSIGN; }
"+="         { return PLUS_ASSIGN; }
"-="         { return MINUS_ASSIGN; }
"*="         { return STAR_ASSIGN; }
"/="         { return SLASH_ASSIGN; }
"%="         { return PERCENT_ASSIGN; }
"&="         { return AND_ASSIGN; }
"^="         { return CARET_ASSIGN; }
"|="         { return OR_ASSIGN; }
">>"         { return SHR; }
"<<"         { return SHL; }
"++"         { return INCREMENT; }
"--"         { return DECREMENT; }
"->"         { return ARROW; }
"&&"         { return AND_AND; }
"||"         { return OR_OR; }
"<="         { return LESS_EQUAL; }
">="         { return GREATER_EQUAL; }
"=="         { return EQUAL; }
"!="         { return NOT_EQUAL; }
"##"         { return HASH_HASH; }
";"          { return SEMICOLON; }
"{"          { return OPEN_BRACE; }
"}"          { return CLOSE_BRACE; }
","          { return COMMA; }
":"          { return COLON; }
"="          { return ASSIGN; }
"("          { return OPEN_PAREN; }
")"          { return CLOSE_PAREN; }
"["          { return OPEN_BRACKET; }
"]"          { return CLOSE_BRACKET; }
"."          { return DOT; }
"&"          { return AND; }
"!"          { return NOT; }
"~"          { return TILDE; }
"-"          { return MINUS; }
"+"          { return PLUS; }
"*"          { return STAR; }
"/"          { return SLASH; }
"%"          { return PERCENT; }
"<"          { return LESS; }
">"          { return GREATER; }
"^"          { return CARET; }
"|"          { return OR; }
"?"          { return QUESTION; }
"#"          { return HASH; }
[A-Za-z_] [A-Za-z0-9_]* { return IDENT; }
('0x' [0-9a-fA-F]+ | [0-9]+) [uUlL]* { return INT; }
