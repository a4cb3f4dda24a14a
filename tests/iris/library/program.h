#ifndef TESTS_IRIS_LIBRARY_PROGRAM_H
#define TESTS_IRIS_LIBRARY_PROGRAM_H

#include <gl/device.h>
#include <gl/gl.h>
#include <stdio.h>

typedef struct {
  const char* name;
  void (*run)(void);
} Case;
#define CASE(function) \
  { #function, function }

/* Each ends with a null name. */
extern const Case kObjectCases[], kArgumentCases[];

/* The indices at the start of a row, as a line of digits. */
void print_colors(int y, int count);

#endif
