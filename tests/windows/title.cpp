// A title that loads Glide 2 or 3 at run time, draws three frames, prints a checksum of each, and ends as it is told.
// Usage: title 2|3 shutdown|return|terminate|crash|reload|window|thread|stay
// On Windows, TITLE_LIBRARY may name the DLL.
#include <glide.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

// Each function that is used here has the same arguments in both versions.
#define GR(name) find(static_cast<decltype(&(name))>(nullptr), #name)

namespace {

constexpr int kWidth = 640;
constexpr int kHeight = 480;
constexpr GrColor_t kBackground = 0x0000FF;

// As Glide 2 has it.
struct Vertex {
  float x, y, z, r, g, b, ooz, a, oow, sow, tow;
  std::array<float, 4> unused;
};

class Title {
 public:
  explicit Title(bool glide2) : glide2_(glide2) {
#ifdef _WIN32
    const wchar_t* named = _wgetenv(L"TITLE_LIBRARY");
    library_ = LoadLibraryW(named != nullptr ? named : glide2 ? L"glide2x.dll" : L"glide3x.dll");
#else
    library_ = dlopen(glide2 ? "libglide.so.2" : "libglide3.so.3", RTLD_NOW);
#endif
    if (library_ == nullptr) fail("Glide");
  }

  void play(FxU32 window = 0) {
    GR(grGlideInit)();
    GR(grSstSelect)(0);
    GR(grSstWinOpen)(window, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
    if (!glide2_) describe_vertices();
    load_texture();
    for (int frame = 0; frame < 3; ++frame) {
      GR(grBufferClear)(kBackground, 0, 0);
      draw_triangles();
      write_line(frame);
      print_checksum();
      GR(grBufferSwap)(0);
    }
  }

  void shut_down() { GR(grGlideShutdown)(); }
  void set_fog_color(GrColor_t color) { GR(grFogColorValue)(color); }

  void unload() {
#ifdef _WIN32
    FreeLibrary(library_);
#else
    dlclose(library_);
#endif
  }

 private:
  [[noreturn]] static void fail(const char* missing) {
    std::fprintf(stderr, "title: cannot find %s\n", missing);
    std::exit(1);
  }

  template <class Result, class... Args>
  auto find(Result(FX_CALL* type)(Args...), const char* name) -> decltype(type) {
#ifdef _WIN32
    const std::string decorated = "_" + std::string(name) + "@" + std::to_string(4 * sizeof...(Args));
    const auto address = GetProcAddress(library_, decorated.c_str());
#else
    const auto* address = dlsym(library_, name);
#endif
    if (address == nullptr) fail(name);
    return std::bit_cast<decltype(type)>(address);
  }

  uint32_t random(uint32_t below) { return ((seed_ = seed_ * 1664525 + 1013904223) >> 8) % below; }
  float random_float(uint32_t below) { return static_cast<float>(random(16 * below)) / 16; }

  void describe_vertices() {
    GR(grVertexLayout)(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
    GR(grVertexLayout)(GR_PARAM_RGB, offsetof(Vertex, r), GR_PARAM_ENABLE);
    GR(grVertexLayout)(GR_PARAM_Q, offsetof(Vertex, oow), GR_PARAM_ENABLE);
    GR(grVertexLayout)(GR_PARAM_ST0, offsetof(Vertex, sow), GR_PARAM_ENABLE);
  }

  void load_texture() {
    std::vector<uint16_t> texels(16 * 16);
    for (uint16_t& texel : texels) texel = static_cast<uint16_t>(random(65536));
    // Both versions give 16 texels the same number, and a square different ones.
    GrTexInfo info{GR_LOD_LOG2_16, GR_LOD_LOG2_16, glide2_ ? 3 : GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, texels.data()};
    GR(grTexDownloadMipMap)(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    GR(grTexSource)(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
    GR(grTexFilterMode)(GR_TMU0, GR_TEXTUREFILTER_BILINEAR, GR_TEXTUREFILTER_BILINEAR);
    const auto tex_combine = GR(grTexCombine);
    tex_combine(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_FUNCTION_LOCAL, 0, FXFALSE, FXFALSE);
    const auto color_combine = GR(grColorCombine);
    color_combine(GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_LOCAL_ITERATED,
                  GR_COMBINE_OTHER_TEXTURE, FXFALSE);
  }

  // So many that the threads that draw and compress have work. They leave the edges of the screen alone.
  void draw_triangles() {
    const auto draw = GR(grDrawTriangle);
    for (int count = 0; count < 2000; ++count) {
      const float left = 20 + random_float(kWidth - 80);
      const float top = 20 + random_float(kHeight - 80);
      std::array<Vertex, 3> corners{};
      for (Vertex& corner : corners) {
        corner = {.x = left + random_float(40),
                  .y = top + random_float(40),
                  .r = random_float(255),
                  .g = random_float(255),
                  .b = random_float(255),
                  .oow = 0.5F + random_float(16) / 32,
                  .sow = random_float(128),
                  .tow = random_float(128)};
      }
      draw(&corners[0], &corners[1], &corners[2]);
    }
  }

  void write_line(int y) {
    GrLfbInfo_t info{.size = sizeof info};
    if (!GR(grLfbLock)(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, GR_LFBWRITEMODE_565, GR_ORIGIN_UPPER_LEFT, 0, &info))
      fail("the frame buffer");
    uint16_t* row = static_cast<uint16_t*>(info.lfbPtr) + y * info.strideInBytes / 2;
    for (int x = 0; x < kWidth; ++x) row[x] = static_cast<uint16_t>(0xF800 | x);
    GR(grLfbUnlock)(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
  }

  void print_checksum() {
    std::vector<uint16_t> pixels(kWidth * kHeight);
    GR(grLfbReadRegion)(GR_BUFFER_BACKBUFFER, 0, 0, kWidth, kHeight, 2 * kWidth, pixels.data());
    unsigned sum = 0;
    for (const uint16_t pixel : pixels) sum = sum * 31 + pixel;
    std::printf("%08x ", sum);
    std::fflush(stdout);
  }

  bool glide2_;
  uint32_t seed_ = 1;
#ifdef _WIN32
  HMODULE library_;
#else
  decltype(dlopen(nullptr, 0)) library_;
#endif
};

#ifdef _WIN32
void print_far_corner(HWND window) {
  const COLORREF color = GetPixel(GetDC(window), kWidth - 1, kHeight - 1);
  std::printf("red %d green %d blue %d", GetRValue(color), GetGValue(color), GetBValue(color));
}

// Gives Glide a window that is hidden and too small, and prints what the far corner of the picture shows there.
void play_in_window(Title& title) {
  const HWND window = CreateWindowA("STATIC", "title", WS_POPUP, 0, 0, 10, 10, nullptr, nullptr, nullptr, nullptr);
  title.play(HandleToULong(window));
  print_far_corner(window);
}

// Gives Glide no window, on a thread that has no active one.
void play_on_thread(Title& title) {
  const HWND window = CreateWindowA("STATIC", "title", WS_POPUP | WS_VISIBLE, 0, 0, kWidth, kHeight, nullptr, nullptr,
                                    nullptr, nullptr);
  std::thread([&] { title.play(); }).join();
  print_far_corner(window);
}

void end_abruptly(std::string_view how) {
  SetErrorMode(SEM_NOGPFAULTERRORBOX);
  if (how == "terminate") TerminateProcess(GetCurrentProcess(), 9);
  if (how == "crash") RaiseException(EXCEPTION_ACCESS_VIOLATION, EXCEPTION_NONCONTINUABLE, 0, nullptr);
  if (how != "stay") return;
  // As a game does, it takes no Ctrl-C, and runs until its window is closed.
  SetConsoleCtrlHandler(nullptr, TRUE);
  const HWND window =
      CreateWindowA("STATIC", "title", WS_POPUP | WS_VISIBLE, 0, 0, 9, 9, nullptr, nullptr, nullptr, nullptr);
  std::fputs("staying", stderr);
  std::fflush(stderr);
  for (MSG message; GetMessageW(&message, nullptr, 0, 0) > 0 && (window == nullptr || message.message != WM_CLOSE);)
    DispatchMessageW(&message);
}
#else
void play_in_window(Title& title) { title.play(); }
void play_on_thread(Title& title) { title.play(); }

void end_abruptly(std::string_view how) {
  if (how == "terminate") std::_Exit(9);
  if (how == "crash") std::abort();
}
#endif

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const bool glide2 = argv[1] == std::string_view("2");
  const std::string_view ending = argv[2];
  Title title(glide2);
  if (ending == "window") {
    play_in_window(title);
  } else if (ending == "thread") {
    play_on_thread(title);
  } else {
    title.play();
  }
  title.set_fog_color(0x123456);
  end_abruptly(ending);
  if (ending == "return") return 0;
  title.shut_down();
  if (ending == "reload") {
    title.unload();
    Title again(glide2);
    again.play();
    again.shut_down();
  }
  return 0;
}
