// Shows a blue frame and a red one. It is linked to Glide, or with -DOPENS=FLAGS opens the library that $GLIDE names.
// Each argument is one more thing to do first.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void grGlideInit(void);
void grSstSelect(int board);
int grSstWinOpen(uintptr_t window, int resolution, int refresh, int format, int origin, int colors, int auxes);
void grBufferClear(uint32_t color, int alpha, int depth);
void grBufferSwap(int interval);
void grGlideShutdown(void);

void setConfig(unsigned flags);
extern int wrapper_version;

struct PciRegister {
  uint32_t address, size, access;
};
int pciOpen(void);
uint32_t pciGetErrorCode(void);
const char* pciGetErrorString(void);
int pciGetConfigData(struct PciRegister which, uint32_t device, uint32_t* data);
uint16_t pioInWord(uint16_t port);

#ifdef OPENS
static void* glide;
#define GLIDE(name) (*(__typeof__(&name))dlsym(glide, #name))
#else
#define GLIDE(name) name
#endif

// Or until the test's folder is gone.
static void wait_for_file(const char* name) {
  while (access(name, F_OK) != 0 && access("game", F_OK) == 0) usleep(5000);
}

static void ask_for_extras(void) {
#ifdef OPENS
  if (dlsym(glide, "setConfigRes") != NULL) puts("has setConfigRes");
  if (dlsym(glide, "setConfig") == NULL) return;
#endif
#if defined(OPENS) || defined(EXTRAS)
  GLIDE(setConfig)(GLIDE(wrapper_version));
#endif
}

static void ask_for_hardware(void) {
#if defined(OPENS) || defined(HARDWARE)
  uint32_t data = 0;
  const int found = GLIDE(pciGetConfigData)((struct PciRegister){1000, 200, 30}, 4, &data);
  printf("%d %u %d %u %x %s", found, data, GLIDE(pciOpen)(), GLIDE(pciGetErrorCode)(), GLIDE(pioInWord)(0x3DA),
         GLIDE(pciGetErrorString)());
#endif
}

int main(int count, char** words) {
#ifdef OPENS
  glide = dlopen(getenv("GLIDE"), OPENS);
  if (glide == NULL) return fprintf(stderr, "%s\n", dlerror()), 4;
#endif
  for (char** word = words + 1; word < words + count; ++word) {
    if (strcmp(*word, "clearenv") == 0) clearenv();
    if (strcmp(*word, "extras") == 0) ask_for_extras();
    if (strcmp(*word, "hardware") == 0) ask_for_hardware();
    if (strcmp(*word, "init") == 0) GLIDE(grGlideInit)();
    if (strcmp(*word, "detach") == 0 && fork() != 0) return 0;
    if (strcmp(*word, "daemon") == 0 && fork() == 0) return wait_for_file("never"), 0;
    if (strcmp(*word, "say") == 0) puts("here"), fflush(stdout);
    if (strcmp(*word, "wait") == 0) wait_for_file("go");
    if (strcmp(*word, "quit") == 0) return 0;
  }
  GLIDE(grGlideInit)();
  GLIDE(grSstSelect)(0);
  GLIDE(grSstWinOpen)(0, 7, 0, 0, 0, 2, 1);
  GLIDE(grBufferClear)(0x0000FF, 0, 0);
  GLIDE(grBufferSwap)(0);
  GLIDE(grBufferClear)(0xFF0000, 0, 0);
  GLIDE(grBufferSwap)(0);
  GLIDE(grGlideShutdown)();
  return 0;
}
