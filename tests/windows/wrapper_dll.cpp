// A DLL on top of Glide 3, as MesaFX is, that makes its calls under the loader lock. With PLAY_AT_LOAD set it
// draws as it is loaded, and in any case it draws a frame and shuts Glide down as it is unloaded.
#include <windows.h>

#include "tests/windows/busy_title.h"

extern "C" __declspec(dllexport) void play() {
  title::open_screen();
  for (int frame = 0; frame < 3; ++frame) title::busy_frame();
}

extern "C" BOOL WINAPI DllMain(HINSTANCE /*module*/, DWORD reason, LPVOID /*reserved*/) {
  if (reason == DLL_PROCESS_ATTACH && GetEnvironmentVariableA("PLAY_AT_LOAD", nullptr, 0) != 0) play();
  if (reason == DLL_PROCESS_DETACH) {
    title::busy_frame();
    title::glide("grGlideShutdown");
  }
  return TRUE;
}
