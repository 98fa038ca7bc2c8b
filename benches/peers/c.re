/* The scanner that re2c writes in C. `examples/c_scanner/src/main.c` runs it. */
#include "tokens.h"

enum { SKIPPED = UNMATCHED + 1 };

#define cursor (*place)

static inline int next_match(const unsigned char **place) {
  const unsigned char *marker;
  /*!re2c
  re2c:yyfill:enable = 0;
  re2c:define:YYCTYPE = "unsigned char";
  re2c:define:YYCURSOR = cursor;
  re2c:define:YYMARKER = marker;
  !include "rules.re";
  */
}

static void scan(unsigned char *text, size_t length) {
  for (const unsigned char *end = text;;) {
    const unsigned char *start = end;
    int kind = next_match(&end);
    if (kind == END) return;
    if (kind != SKIPPED) found(kind, start - text, end - text);
  }
}
