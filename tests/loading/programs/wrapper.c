// A Glide that draws nothing, says what it is asked, and has exports of its own.
#include <stdint.h>
#include <stdio.h>

void grGlideInit(void) {}
void grSstSelect(void) {}
void grSstIdle(void) {}
int grSstWinOpen(void) { return 1; }
void grBufferClear(void) {}
void grBufferSwap(void) { puts("wrapper: swap"); }
void grGlideShutdown(void) {}
#ifdef GLIDE3
void grVertexLayout(void) {}
#endif

#ifdef EXTRAS
int wrapper_version = 9;

void setConfig(unsigned flags) {
  grSstIdle();
  printf("wrapper: config %u\n", flags);
}

struct PciRegister {
  uint32_t address, size, access;
};

int pciGetConfigData(struct PciRegister which, uint32_t device, uint32_t* data) {
  *data = which.address + which.size + which.access + device;
  return 1;
}
#endif
