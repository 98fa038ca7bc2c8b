/* An access log, taken apart by re2c's tags. `examples/c_scanner/src/main.c` runs it. */

static inline uint64_t number(const unsigned char *at, const unsigned char *end) {
  uint64_t value = 0;
  while (at < end) value = 10 * value + (*at++ - '0');
  return value;
}

static void scan(unsigned char *text, size_t length) {
  const unsigned char *cursor = text, *marker;
  const unsigned char *host_end, *user, *user_end, *time, *time_end, *request, *request_end, *status, *size;
  /*!stags:re2c format = "const unsigned char *@@;"; */
  for (;;) {
    const unsigned char *start = cursor;
    /*!re2c
    re2c:yyfill:enable = 0;
    re2c:tags = 1;
    re2c:define:YYCTYPE = "unsigned char";
    re2c:define:YYCURSOR = cursor;
    re2c:define:YYMARKER = marker;

    [^ \n\x00]+ @host_end " - " @user [^ \n\x00]+ @user_end " [" @time [^\]\n\x00]+ @time_end "] \""
    @request [^"\n\x00]* @request_end "\" " @status [0-9]{3} " " @size [0-9]+ {
      uint64_t lengths = host_end - start;
      lengths = 8 * lengths + (user_end - user);
      lengths = 8 * lengths + (time_end - time);
      lengths = 8 * lengths + (request_end - request);
      found(1 + lengths + 5 * number(status, status + 3) + 7 * number(size, cursor), start - text, cursor - text);
      continue;
    }
    "\n" { continue; }
    * { return; }
    */
  }
}
