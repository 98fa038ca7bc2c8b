/* The rules of the C benchmark, for re2c. The text ends in NUL. */
#include "tokens.h"

#define TOKEN(kind) found(kind, start - text, cursor - text); continue

static void scan(unsigned char *text, size_t length) {
  const unsigned char *cursor = text, *marker, *start;
  for (;;) {
    start = cursor;
    /*!re2c
    re2c:yyfill:enable = 0;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;
    exponent = [eE] [+-]? [0-9]+;

    [\x00]       { return; }
    *            { TOKEN(UNMATCHED); }
    [ \t\r\n\f]+ | [\\] [\r]? [\n] | "//" [^\n\x00]* { continue; }
    "/*" [^*\x00]* "*"+ ([^/*\x00] [^*\x00]* "*"+)* "/" { continue; }
    "auto"       { TOKEN(KW_AUTO); }
    "break"      { TOKEN(KW_BREAK); }
    "case"       { TOKEN(KW_CASE); }
    "char"       { TOKEN(KW_CHAR); }
    "const"      { TOKEN(KW_CONST); }
    "continue"   { TOKEN(KW_CONTINUE); }
    "default"    { TOKEN(KW_DEFAULT); }
    "do"         { TOKEN(KW_DO); }
    "double"     { TOKEN(KW_DOUBLE); }
    "else"       { TOKEN(KW_ELSE); }
    "enum"       { TOKEN(KW_ENUM); }
    "extern"     { TOKEN(KW_EXTERN); }
    "float"      { TOKEN(KW_FLOAT); }
    "for"        { TOKEN(KW_FOR); }
    "goto"       { TOKEN(KW_GOTO); }
    "if"         { TOKEN(KW_IF); }
    "inline"     { TOKEN(KW_INLINE); }
    "int"        { TOKEN(KW_INT); }
    "long"       { TOKEN(KW_LONG); }
    "register"   { TOKEN(KW_REGISTER); }
    "restrict"   { TOKEN(KW_RESTRICT); }
    "return"     { TOKEN(KW_RETURN); }
    "short"      { TOKEN(KW_SHORT); }
    "signed"     { TOKEN(KW_SIGNED); }
    "sizeof"     { TOKEN(KW_SIZEOF); }
    "static"     { TOKEN(KW_STATIC); }
    "struct"     { TOKEN(KW_STRUCT); }
    "switch"     { TOKEN(KW_SWITCH); }
    "typedef"    { TOKEN(KW_TYPEDEF); }
    "union"      { TOKEN(KW_UNION); }
    "unsigned"   { TOKEN(KW_UNSIGNED); }
    "void"       { TOKEN(KW_VOID); }
    "volatile"   { TOKEN(KW_VOLATILE); }
    "while"      { TOKEN(KW_WHILE); }
    (([0-9]+ "." [0-9]* | "." [0-9]+) exponent? | [0-9]+ exponent) [fFlL]? { TOKEN(FLOAT); }
    ['] ([^'\\\n\x00] | [\\] [^\n\x00])+ ['] { TOKEN(CHAR); }
    ["] ([^"\\\n\x00] | [\\] [^\x00])* ["] { TOKEN(STR); }
    "..."        { TOKEN(ELLIPSIS); }
    ">>="        { TOKEN(SHR_ASSIGN); }
    "<<="        { TOKEN(SHL_ASSIGN); }
    "+="         { TOKEN(PLUS_ASSIGN); }
    "-="         { TOKEN(MINUS_ASSIGN); }
    "*="         { TOKEN(STAR_ASSIGN); }
    "/="         { TOKEN(SLASH_ASSIGN); }
    "%="         { TOKEN(PERCENT_ASSIGN); }
    "&="         { TOKEN(AND_ASSIGN); }
    "^="         { TOKEN(CARET_ASSIGN); }
    "|="         { TOKEN(OR_ASSIGN); }
    ">>"         { TOKEN(SHR); }
    "<<"         { TOKEN(SHL); }
    "++"         { TOKEN(INCREMENT); }
    "--"         { TOKEN(DECREMENT); }
    "->"         { TOKEN(ARROW); }
    "&&"         { TOKEN(AND_AND); }
    "||"         { TOKEN(OR_OR); }
    "<="         { TOKEN(LESS_EQUAL); }
    ">="         { TOKEN(GREATER_EQUAL); }
    "=="         { TOKEN(EQUAL); }
    "!="         { TOKEN(NOT_EQUAL); }
    "##"         { TOKEN(HASH_HASH); }
    ";"          { TOKEN(SEMICOLON); }
    "{"          { TOKEN(OPEN_BRACE); }
    "}"          { TOKEN(CLOSE_BRACE); }
    ","          { TOKEN(COMMA); }
    ":"          { TOKEN(COLON); }
    "="          { TOKEN(ASSIGN); }
    "("          { TOKEN(OPEN_PAREN); }
    ")"          { TOKEN(CLOSE_PAREN); }
    "["          { TOKEN(OPEN_BRACKET); }
    "]"          { TOKEN(CLOSE_BRACKET); }
    "."          { TOKEN(DOT); }
    "&"          { TOKEN(AND); }
    "!"          { TOKEN(NOT); }
    "~"          { TOKEN(TILDE); }
    "-"          { TOKEN(MINUS); }
    "+"          { TOKEN(PLUS); }
    "*"          { TOKEN(STAR); }
    "/"          { TOKEN(SLASH); }
    "%"          { TOKEN(PERCENT); }
    "<"          { TOKEN(LESS); }
    ">"          { TOKEN(GREATER); }
    "^"          { TOKEN(CARET); }
    "|"          { TOKEN(OR); }
    "?"          { TOKEN(QUESTION); }
    "#"          { TOKEN(HASH); }
    [A-Za-z_] [A-Za-z0-9_]* { TOKEN(IDENT); }
    ('0x' [0-9a-fA-F]+ | [0-9]+) [uUlL]* { TOKEN(INT); }
    */
  }
}
