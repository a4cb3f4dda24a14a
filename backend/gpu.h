// All that the rest of the tool knows of a renderer. Live titles and replays feed it the same call records.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "backend/counters.h"
#include "backend/diagnostics.h"
#include "backend/picture.h"
#include "backend/raster_options.h"
#include "backend/surface.h"
#include "backend/watcher.h"
#include "format/base/archive.h"
#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace {

class Gpu;

// All that a Gpu knows, as a value: a copy is a checkpoint.
class GpuState {
 public:
  virtual ~GpuState() = default;

  virtual std::unique_ptr<GpuState> copy() const = 0;
  // A new Gpu that goes on from here.
  virtual std::unique_ptr<Gpu> resume(const RasterOptions& options) const = 0;
  // As synthetic calls: made on any driver that has just started, they bring it to the same state.
  virtual void recreate(const CallSink& sink) const = 0;
  // Saves it, or loads it over one of the same API and board.
  virtual void archive(Archive& archive) = 0;
  // Whether all its pixels and texels are those of a full replay. See Effort.
  virtual bool is_certain() const = 0;
  // About how much memory a copy takes that one of `earlier` does not share.
  virtual size_t bytes_beyond(const GpuState& earlier) const = 0;

  // Empty before the first window, and if there is no such buffer. They outlive the window, and with them the last
  // picture. One that has several samples a pixel is worked out for each call of this.
  virtual Surface surface(SurfaceName name) const = 0;
  virtual Size size_of(SurfaceName name) const = 0;
  Size screen() const { return size_of(SurfaceName::kFront); }
  // As the colour buffers store a sample.
  virtual PixelFormat color_format() const = 0;
  // The colour buffer that draws go to.
  virtual SurfaceName drawn_to() const = 0;
  // Which of depth and alpha PixelValue::aux is.
  virtual SurfaceName aux_holds() const = 0;
  // If so, a Gpu that draws nothing does not know all texels.
  virtual bool can_draw_to_textures() const = 0;
  // As a new window has them.
  virtual void blank_surfaces() = 0;
  // Likewise what else draws leave behind, such as an open strip. recreate() can give that to no other driver.
  virtual void drop_leftovers() = 0;

  virtual int refresh_rate() const = 0;  // in hertz
  virtual GammaTable gamma_table() const = 0;
  // What the next draw would sample.
  virtual std::vector<SampledTexture> sampled_textures() const = 0;

  Api api;
  bool open = false;  // has a window
  Counters counters;

 protected:
  explicit GpuState(Api its_api) : api(its_api) {}
  GpuState(const GpuState&) = default;
  GpuState& operator=(const GpuState&) = default;
};

// Finds the downloads whose texels no later draw can sample.
class DownloadUse {
 public:
  // After each call has been executed.
  virtual void note(uint64_t number, const Call& call) = 0;
  // The numbers of the calls that can be left out.
  virtual const std::set<uint64_t>& idle_downloads() const = 0;
  // Takes the downloads that were never sampled out of the state that it started at. Returns how many levels that ends.
  virtual size_t drop_idle_levels(GpuState& start) const = 0;
  // Of the texels that were drawn before the start and have been sampled since, the earliest serial in unit 0.
  virtual std::optional<uint64_t> first_sampled_drawing() const = 0;

 protected:
  ~DownloadUse() = default;
};

class Gpu {
 public:
  Gpu() = default;
  Gpu(const Gpu&) = delete;
  Gpu& operator=(const Gpu&) = delete;
  virtual ~Gpu() = default;

  // A call that already has an answer is taken as that driver took it. The output lasts until the next call.
  virtual Answer execute(const Call& call) = 0;
  // For what TraceReader::next_run() gives.
  virtual void execute_run(const Call& run) = 0;
  // The counters are wrong from the first call that is not drawn on, but for their differences.
  virtual void set_effort(Effort effort) = 0;
  Diagnostics& diagnostics() { return diagnostics_; }

  // Without waiting: the surfaces' pixels and the pixel counters must not be read.
  virtual const GpuState& state() const = 0;
  // The same object, with all drawing complete.
  virtual const GpuState& finished() = 0;
  // It has to be of the same API.
  virtual void restore(const GpuState& state) = 0;
  // For changing what state calls set, for a while: the second undoes those since the first.
  virtual void keep_settings() = 0;
  virtual void return_to_kept_settings() = 0;
  // Synthetic calls that do the second on any driver, or none if nothing differs.
  virtual void recreate_kept_settings(const CallSink& sink) const = 0;

  // Holds every pixel that a call could change now, in any buffer, unless it opens a window.
  virtual Rect area_changed_by(const Call& call) = 0;
  virtual Rect clip_window() = 0;
  // The fields of its vertices that a draw would read now.
  virtual FieldSet fields_read(const Call& draw) = 0;

  // Null for none. A Gpu that draws nothing shows it the triangles all the same.
  virtual void watch(Watcher* watcher) = 0;
  // From now on it draws this pixel alone. For a Gpu that has drawn nothing, and has a watcher.
  virtual void focus(Pixel pixel) = 0;
  // From the next restore() on, triangles for the screen reach only the watcher. That may draw them again on
  // a new sheet of this size and colour.
  virtual void divert(Size size, Color backdrop) = 0;
  virtual Surface sheet() = 0;

  // From now on, and for as long as this Gpu lasts.
  virtual DownloadUse& follow_downloads() = 0;

 private:
  Diagnostics diagnostics_;
};

// Keeps a watcher on a Gpu for as long as it lives.
class Watching {
 public:
  Watching(Gpu& gpu, Watcher& watcher) : gpu_(gpu) { gpu.watch(&watcher); }
  Watching(const Watching&) = delete;
  Watching& operator=(const Watching&) = delete;
  ~Watching() { gpu_.watch(nullptr); }

 private:
  Gpu& gpu_;
};

// For the API and the board of a trace. It is in backend/apis.cpp.
std::unique_ptr<Gpu> make_gpu(const Header& header, const RasterOptions& options);

}  // namespace glidetrace
