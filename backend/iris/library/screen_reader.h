// Reads a library's windows back, and makes of them the picture that scan_out() makes of ours.
#pragma once

#include <map>
#include <set>

#include "backend/iris/library/iris_library.h"
#include "backend/iris/library/opengl_beneath.h"
#include "backend/iris/state/machine.h"

namespace glidetrace::iris {

// What a library has of a window of the trace's.
struct DriverWindow {
  uint32_t id = 0;
  // Asking for any other may make the library put an empty one in front.
  std::set<Layer> layers_drawn_to;
};
using DriverWindows = std::map<int32_t, DriverWindow>;  // by the trace's id

class ScreenReader {
 public:
  // `machine` follows the calls that the library is given.
  ScreenReader(IrisLibrary& library, const Machine& machine, const DriverWindows& windows)
      : library_(library), machine_(machine), windows_(windows), maps_(machine.board) {}

  // Needs a window, and leaves the library's state as it was. Only `area` is brought up to date. Throws Error.
  void refresh(SurfaceName name, const Rect& area);
  // Needs a window, which is about to be swapped and then read.
  void prepare_for_swap() const;
  // As it was last read, which is empty at first.
  Surface surface(SurfaceName name) const;

 private:
  struct Mirror {
    Size size;
    std::vector<uint32_t> pixels;
  };

  // All of these are for the library's current window, and `area` is within that.
  std::vector<uint32_t> read_window(const Window& window, SurfaceName name, const Rect& area);
  std::vector<uint32_t> read_from_opengl(const Window& window, SurfaceName name, const Rect& area);
  std::vector<uint32_t> read_colors(const Window& window, ReadSource source, const Rect& area);
  std::vector<uint32_t> read_depths(const Window& window, const Rect& area);
  std::vector<uint32_t> read_words(const Window& window, const Rect& area);
  std::vector<uint32_t> read_indices(const Window& window, Layer layer, const Rect& area);
  void read_map_entries(Layer layer, std::span<const uint32_t> indices);
  void switch_pixel_modes(const PixelModes& from, const PixelModes& to);
  template <class Read>
  void in_layer(const Window& window, Layer layer, Read read);

  IrisLibrary& library_;
  OpenGlBeneath opengl_{library_.file()};
  const Machine& machine_;
  const DriverWindows& windows_;
  Machine maps_;  // has nothing but the colour maps, as the library tells them
  std::map<SurfaceName, Mirror> mirrors_;
};

}  // namespace glidetrace::iris
