/* Scans a file with a scanner written in C, and prints a checksum of the tokens and the best time
   of some rounds, in seconds. Compile it with -DSCANNER='"file.c"', and with -DFLEX for flex. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static uint64_t sum;

static inline void found(uint64_t kind, uint64_t start, uint64_t end) {
  sum = (sum << 7 | sum >> 57) + ((kind - 1) ^ start << 8 ^ end << 36);
}

#include SCANNER
#ifdef FLEX
#include "with_flex.h"
#endif

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
  if (!file || fseek(file, 0, SEEK_END)) {
    fputs("usage: scan FILE ROUNDS\n", stderr);
    return 2;
  }
  size_t length = ftell(file);
  unsigned char *text = calloc(length + 2, 1);
  rewind(file);
  if (!text || fread(text, 1, length, file) != length) return 2;
  double best = 1e9;
  for (int round = atoi(arguments[2]); round > 0; round--) {
    double start = now();
    sum = 0;
    scan(text, length);
    double time = now() - start;
    if (time < best) best = time;
  }
  printf("%llu %.9f\n", (unsigned long long)sum, best);
  return 0;
}
