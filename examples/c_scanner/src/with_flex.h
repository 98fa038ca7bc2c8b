/* Runs the scanner that flex made of c.l. The text ends in two NULs. */
static void scan(unsigned char *text, size_t length) {
  YY_BUFFER_STATE buffer = yy_scan_buffer((char *)text, length + 2);
  for (int kind; (kind = yylex());) {
    size_t start = yytext - (char *)text;
    found(kind, start, start + yyleng);
  }
  yy_delete_buffer(buffer);
}
