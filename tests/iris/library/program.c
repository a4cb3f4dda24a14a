/* `iris_program CASE` uses libgl.so in one way, and prints what it finds. Its window is 64 by 48 pixels. */
#include "program.h"

#include <string.h>

void print_colors(int y, int count) {
  Colorindex row[64];
  rectread(0, y, count - 1, y, row);
  for (int x = 0; x < count; ++x) printf("%d", row[x]);
  printf("\n");
}

int main(int count, char** arguments) {
  const Case* const lists[] = {kObjectCases, kArgumentCases};
  for (int list = 0; list < 2 && count == 2; ++list) {
    for (const Case* each = lists[list]; each->name != NULL; ++each) {
      if (strcmp(each->name, arguments[1]) != 0) continue;
      prefsize(64, 48);
      winopen(each->name);
      color(BLACK);
      clear();
      each->run();
      return 0;
    }
  }
  return 2;
}
