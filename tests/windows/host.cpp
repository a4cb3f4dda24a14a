// Ways in which a Windows title comes to its end. Each shows four frames and exits with 42.
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "tests/windows/busy_title.h"

namespace {

constexpr DWORD kStatus = 42;

DWORD WINAPI play_alone(LPVOID /*argument*/ = nullptr) {
  title::open_screen();
  for (int frame = 0; frame < 4; ++frame) title::busy_frame();
  return 0;
}

DWORD WINAPI draw_for_ever(LPVOID has_drawn) {
  for (;; SetEvent(has_drawn)) title::glide("grBufferClear", 0, 0, 0);
}

// Any other thread that then needs the C library's heap is stuck, and the shutdown would wait for it.
void play_with_heap_locked() {
  title::open_screen();
  title::busy_frame();
  const auto heap = std::bit_cast<HANDLE (*)()>(GetProcAddress(GetModuleHandleA("msvcrt.dll"), "_get_heap_handle"));
  HeapLock(heap());
  for (int frame = 1; frame < 4; ++frame) title::busy_frame();
  title::glide("grGlideShutdown");
  HeapUnlock(heap());
}

HMODULE play_through_wrapper(bool at_load) {
  if (at_load) SetEnvironmentVariableA("PLAY_AT_LOAD", "1");
  const HMODULE wrapper = LoadLibraryA("wrapper_dll.dll");
  if (!at_load) std::bit_cast<void (*)()>(GetProcAddress(wrapper, "play"))();
  return wrapper;
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view way = argc > 1 ? argv[1] : "";
  // DLLs are told of the end in the reverse order of their loading.
  if (way == "exits_before_glide") LoadLibraryA("glide3x.dll");
  if (way == "frees" || way == "plays_at_load") FreeLibrary(play_through_wrapper(way == "plays_at_load"));
  if (way == "exits_before_glide" || way == "exits_after_glide") play_through_wrapper(false);
  if (way == "exits_while_drawing") {
    play_through_wrapper(false);
    const HANDLE has_drawn = CreateEventA(nullptr, TRUE, FALSE, nullptr);
    CreateThread(nullptr, 0, draw_for_ever, has_drawn, 0, nullptr);
    WaitForSingleObject(has_drawn, INFINITE);
  }
  if (way == "locks_heap") play_with_heap_locked();
  if (way == "exits_with_broken_heaps") {
    play_alone();
    LoadLibraryA("wrecking_dll.dll");
  }
  if (way == "exits_with_locks_held") {
    play_alone();
    std::bit_cast<void (*)()>(GetProcAddress(LoadLibraryA("locking_dll.dll"), "hold_locks"))();
  }
  if (way == "ends_thread") ExitThread(play_alone() + kStatus);
  if (way == "ends_bystander") {
    WaitForSingleObject(CreateThread(nullptr, 0, play_alone, nullptr, 0, nullptr), INFINITE);
    ExitThread(kStatus);
  }
  if (way == "keeps_last_error") {
    const auto init = std::bit_cast<void(WINAPI*)()>(GetProcAddress(LoadLibraryA("glide3x.dll"), "_grGlideInit@0"));
    SetLastError(kStatus);
    init();
    const DWORD error = GetLastError();
    play_alone();
    return static_cast<int>(error);
  }
  if (way == "reuses_streams") {
    title::glide("grGlideInit");
    _fcloseall();
    std::fclose(stderr);
    for (const char* name : {"save0", "save1", "save2"}) std::fputs("mine", std::fopen(name, "w"));
    title::glide("grSstSelect", 3);
    play_alone();
  }
  return kStatus;
}
