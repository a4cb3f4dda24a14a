#include <setjmp.h>

#include "program.h"

static void say(int count, long letter) { putchar(count == 1 ? (int)letter : '?'); }

/* A step of an object that prints a letter when it is played. */
static void letters(const char* text) {
  for (; *text != 0; ++text) callfunc(say, 1, (long)*text);
}

static void play(Object object) {
  callobj(object);
  putchar('\n');
}

static void make_tagged(void) {
  makeobj(1);
  letters("a");
  for (int tag = 1; tag <= 3; ++tag) {
    maketag(tag);
    letters(tag == 1 ? "bc" : tag == 2 ? "de" : "f");
  }
  closeobj();
  editobj(1);
}

static void editing(void) {
  make_tagged();
  letters("Z"), objinsert(1), letters("XY"), objreplace(2), letters("D"), objinsert(STARTTAG), letters("S");
  closeobj(), play(1);

  make_tagged();
  objreplace(1), letters("BCD"), objinsert(2), letters("-"), objreplace(3), letters("FG");
  closeobj(), play(1);

  make_tagged();
  objdelete(1, 3), letters("Z");
  printf("%d%d%d ", istag(1), istag(2), istag(3));
  objinsert(1), letters("1"), objinsert(3), letters("3");
  closeobj(), play(1);

  make_tagged();
  newtag(9, 1, 3), deltag(2), objinsert(9), letters("9");
  printf("%d%d ", istag(9), istag(2));
  closeobj(), play(1);

  make_tagged();
  objdelete(STARTTAG, ENDTAG), letters("Z");
  closeobj(), play(1);
}

static void numbers(void) {
  makeobj(2), closeobj();
  const Object first = genobj(), second = genobj();
  printf("%d %d\n", first != second && first != 2 && second != 2, isobj(first));
  makeobj(7), maketag(1);
  const Tag tag = gentag();
  printf("%d %d\n", getopenobj(), tag != 1 && tag != gentag());
  closeobj(), delobj(7), callobj(7);
  printf("%d %d %d\n", getopenobj(), isobj(7), isobj(2));
}

static void wrong_edits(void) {
  closeobj(), editobj(5);
  make_tagged();
  objinsert(8), objdelete(3, 1), deltag(ENDTAG), newtag(9, 3, 2), maketag(1);
  closeobj(), play(1);
}

static void nested(void) {
  Coord corners[3][2] = {{0, 0}, {9, 0}, {0, 9}};
  makeobj(1), polf2(3, corners), closeobj();
  corners[1][0] = 0; /* The object has a copy. */
  makeobj(2), color(RED), callobj(1), closeobj();
  print_colors(1, 4);
  callobj(2);
  print_colors(1, 4);
}

static void draw_and_call(int count, long x, const char* text, long object) {
  printf("%d %s\n", count, text);
  color(GREEN), pnt2i(x, 0), callobj(object), delobj(1);
}

static void calling_back(void) {
  makeobj(2), pnt2i(3, 0), closeobj();
  makeobj(1), callfunc(draw_and_call, 3, 1L, "text", 2L), pnt2i(5, 0), closeobj();
  callobj(1);
  print_colors(0, 6);
}

static jmp_buf way_out;
static void jump(void) { longjmp(way_out, 1); }

static void jumping_out(void) {
  makeobj(1), letters("a"), callfunc(jump, 0), letters("b"), closeobj();
  for (volatile int i = 0; i < 100; ++i) {
    if (setjmp(way_out) == 0) callobj(1);
  }
  gflush();
}

static void pruning(void) {
  makeobj(1), letters("a"), bbox2i(0, 0, 100, 0, 110, 10), letters("b"), closeobj();
  makeobj(2), bbox2(20, 20, 0, 0, 10, 10), letters("c"), closeobj();
  makeobj(3), callobj(1), callobj(2), bbox2s(20, 5, 0, 0, 10, 10), letters("d"), closeobj();
  play(3);
}

static void mapping(void) {
  Coord x, y, ends[6];
  Matrix before, after;
  makeobj(1), viewport(0, 19, 0, 9), ortho2(0, 200, 0, 50), closeobj();
  makeobj(2), callobj(1), perspective(900, 2, 1, 10), translate(0, 0, -5), rectf(-9, -9, 9, 9), closeobj();
  getmatrix(before);
  mapw2(1, 4, 1, &x, &y);
  mapw(2, 14, 7, &ends[0], &ends[1], &ends[2], &ends[3], &ends[4], &ends[5]);
  getmatrix(after);
  printf("%.1f %.1f\n", x, y);
  for (int i = 0; i < 6; ++i) printf("%.1f ", ends[i]);
  printf("%d\n", before[0][0] == after[0][0]);
}

static void calling_itself(void) {
  makeobj(1), pushviewport(), popviewport(), callobj(1), callobj(1), callobj(2), closeobj();
  makeobj(2), color(BLUE), pnt2i(0, 0), closeobj();
  callobj(1);
  print_colors(0, 2);
}

static void call_again(void) { callobj(1); }

static void calling_itself_back(void) {
  makeobj(1), letters("a"), callfunc(call_again, 0), closeobj();
  callobj(1);
}

static void multiplying(void) {
  for (Object level = 1; level < 60; ++level) makeobj(level), callobj(level + 1), callobj(level + 1), closeobj();
  editobj(1), letters("end"), closeobj();
  play(1);
}

/* Five frames of a square that an object holds from before the first. */
static void animation(void) {
  doublebuffer(), gconfig();
  mapcolor(20, 10, 200, 90);
  makeobj(1), color(20), rectfi(0, 0, 9, 9), closeobj();
  for (int frame = 0; frame < 5; ++frame) color(BLUE), clear(), translate(8, 4, 0), callobj(1), swapbuffers();
}

const Case kObjectCases[] = {
    CASE(editing),     CASE(numbers),   CASE(wrong_edits), CASE(nested),         CASE(calling_back),
    CASE(jumping_out), CASE(pruning),   CASE(mapping),     CASE(calling_itself), CASE(calling_itself_back),
    CASE(multiplying), CASE(animation), {NULL, NULL}};
