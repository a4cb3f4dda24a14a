/* Small IRIS GL programs that use input, one for each first argument. They print what they hear. */
#include <gl/device.h>
#include <gl/gl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

/* 200x100, with its lower left corner at 100,300. */
static void open_window(void) {
  prefposition(100, 299, 300, 399);
  winopen("first");
  color(BLUE);
  clear();
}

static void open_double_window(void) {
  prefposition(100, 299, 300, 399);
  winopen("first");
  doublebuffer();
  gconfig();
}

static int print_entry(void) {
  short value = 0;
  const int device = qread(&value);
  printf("%d=%d ", device, value);
  return device;
}

static void queue_usual_devices(void) {
  qdevice(SPACEKEY);
  qdevice(KEYBD);
  qdevice(LEFTMOUSE);
  tie(LEFTMOUSE, MOUSEX, MOUSEY);
}

static void blocks(void) {
  open_window();
  queue_usual_devices();
  for (;;) print_entry();
}

static void animates(void) {
  open_double_window();
  queue_usual_devices();
  unqdevice(REDRAW);
  unqdevice(INPUTCHANGE);
  qreset();
  for (int frame = 0;; ++frame) {
    printf("%d%s:", frame, getbutton(SPACEKEY) ? "*" : "");
    while (qtest()) print_entry();
    clear();
    swapbuffers();
  }
}

static void ticks(void) {
  open_double_window();
  qreset();
  qdevice(TIMER1);
  noise(TIMER1, 3);
  for (int frame = 0; frame < 7; ++frame) {
    if (qtest()) printf("frame %d ", frame), print_entry();
    swapbuffers();
  }
  print_entry();
}

static void polls(void) {
  open_window();
  while (!getbutton(ESCKEY)) continue;
  printf("at %d,%d", getvaluator(MOUSEX), getvaluator(MOUSEY));
}

static int is_readable(int descriptor, struct timeval* patience) {
  fd_set set;
  FD_ZERO(&set);
  FD_SET(descriptor, &set);
  return select(descriptor + 1, &set, NULL, NULL, patience) == 1;
}

static void looks_at_descriptor(void) {
  struct timeval none = {0, 0};
  short entries[6] = {0};
  open_window();
  const int descriptor = qgetfd();
  printf("%d", is_readable(descriptor, &none));
  qreset();
  printf("%d", is_readable(descriptor, &none));
  qenter(AKEY, 1);
  qenter(DIAL0, -7);
  printf("%d", is_readable(descriptor, &none));
  const int count = blkqread(entries, 6);
  printf("%d %d: %d %d %d %d", is_readable(descriptor, &none), count, entries[0], entries[1], entries[2], entries[3]);
}

static void selects(void) {
  open_window();
  queue_usual_devices();
  while (is_readable(qgetfd(), NULL)) print_entry();
}

static int paint(int value) {
  color((Colorindex)value);
  clear();
  return 100 + getcolor();
}

static void pops_up(void) {
  open_window();
  const int colors = defpup("%F|Red|Green", paint);
  const int menu = defpup("Menu %t|Colours %m|Grey %l|Quit %x99", colors);
  setpup(menu, 2, PUP_GREY);
  qdevice(RIGHTMOUSE);
  for (short value = 0;;) {
    if (qread(&value) == RIGHTMOUSE) printf("%d chose %d ", value, dopup(menu));
  }
}

static void paints_panels(void) {
  open_window();
  viewport(0, 9, 0, 9);
  clear();
  viewport(10, 19, 0, 9);
  clear();
  qtest();
  qtest();
  clear();
  viewport(0, 199, 0, 99);
  clear();
  gexit();
}

static void sleeps_blinking_at(short rate) {
  open_window();
  if (rate > 0) blink(rate, RED, 0, 255, 0);
  color(RED);
  rectfi(0, 0, 49, 49);
  for (;;) pause();
}

static void sleeps(void) { sleeps_blinking_at(0); }

static void blinks(void) { sleeps_blinking_at(10); }

static void grows(void) {
  short value = 0;
  open_window();
  qdevice(SPACEKEY);
  while (qread(&value) != SPACEKEY) continue;
  wintitle("renamed");
  prefposition(300, 399, 300, 399);
  winopen("second");
  color(GREEN);
  clear();
  qdevice(WINQUIT);
  while (print_entry() != WINQUIT) continue;
}

static void has_cursor(void) {
  unsigned short rows[16] = {0x8000};
  open_window();
  drawmode(CURSORDRAW);
  mapcolor(1, 255, 255, 0);
  drawmode(NORMALDRAW);
  defcursor(1, rows);
  curorigin(1, 3, 2);
  setcursor(1, 0, 0);
  qdevice(SPACEKEY);
  while (print_entry() != SPACEKEY) continue;
  cursoff();
  for (;;) print_entry();
}

static void recentres(void) {
  open_window();
  qdevice(SPACEKEY);
  for (short value = 0;;) {
    if (qread(&value) != SPACEKEY || !value) continue;
    printf("at %d,%d ", getvaluator(MOUSEX), getvaluator(MOUSEY));
    setvaluator(MOUSEX, 640, 0, 1279);
    setvaluator(MOUSEY, 320, 0, 1023);
  }
}

// NOLINTNEXTLINE(bugprone-signal-handler): old programs do this, and have to be recorded whole.
static void leave(int signal_number) { exit(signal_number); }

static void exits_in_handler(void) {
  signal(SIGINT, leave);
  blocks();
}

int main(int count, char** words) {
#define SCENE(name) \
  if (count > 1 && strcmp(words[1], #name) == 0) return name(), 0
  setvbuf(stdout, NULL, _IONBF, 0);
  SCENE(blocks);
  SCENE(animates);
  SCENE(ticks);
  SCENE(polls);
  SCENE(looks_at_descriptor);
  SCENE(selects);
  SCENE(pops_up);
  SCENE(paints_panels);
  SCENE(sleeps);
  SCENE(blinks);
  SCENE(grows);
  SCENE(has_cursor);
  SCENE(recentres);
  SCENE(exits_in_handler);
  return 2;
}
