/* A libgl that is nothing like ours: it has few functions, takes longs, and opens a window of its own as it is loaded.
 */
#include <stdarg.h>

static long windows_opened;
static long (*menu_function)(long);

long winopen(const char* name) { return name[0] != 0 ? 6 + ++windows_opened : -1; }

__attribute__((constructor)) static void start(void) { winopen("hidden"); }

void getsize(long* x, long* y) {
  *x = 100;
  *y = 60;
}

void getorigin(long* x, long* y) {
  getsize(x, y);
  *x -= 110;
}

long getgdesc(long inquiry) { return inquiry == -5 ? -55 : 0; }

long qread(short* value) {
  *value = -3;
  return 513;
}

long defpup(const char* entries, ...) {
  va_list rest;
  va_start(rest, entries);
  menu_function = va_arg(rest, long (*)(long));
  va_end(rest);
  return 3;
}

/* It draws with an OpenGL whose pixels are all black but for the front buffer's, once the back one has been copied
   there: those have their column as red, and their row as green. */
static unsigned read_buffer, has_copied;

long* glXGetCurrentContext(void) { return &windows_opened; }
void glReadBuffer(unsigned buffer) { read_buffer = buffer; }
void glBlitFramebuffer(void) { has_copied = read_buffer == 0x405; }

void glReadPixels(unsigned x, unsigned y, unsigned width, unsigned height, int format, int type, unsigned* pixels) {
  const int shows = has_copied && read_buffer == 0x404 && format == 0x1908 && type == 0x1401;
  for (unsigned i = 0; i < width * height; ++i) pixels[i] = shows ? (y + i / width) << 8 | (x + i % width) : 0;
}

long dopup(long menu) { return menu_function(menu - 2); }
