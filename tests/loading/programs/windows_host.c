// Prints the answers of what glide2x.dll exports beside Glide.
#include <stdio.h>
#include <windows.h>

typedef unsigned(__stdcall* OneArgument)(unsigned);

int main(void) {
  const HMODULE glide = LoadLibraryA("glide2x.dll");
  const OneArgument set_config = (OneArgument)GetProcAddress(glide, "_setConfig@4");
  if (set_config != NULL) printf("config %u, ", set_config(8));
  if (GetProcAddress(glide, "_setConfig@8") || GetProcAddress(glide, "_setConfigRes@8")) printf("too many, ");
  printf("port %x, ", ((OneArgument)GetProcAddress(glide, "_pioInWord@4"))(0x3DA) & 0xFFFF);
  printf("bus %u", ((OneArgument)GetProcAddress(glide, "_pciDeviceExists@4"))(0));
  return 0;
}
