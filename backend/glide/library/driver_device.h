// A real Glide library as a device that call records are fed to, in this process.
#pragma once

#include <map>

#include "backend/glide/glide_gpu.h"
#include "backend/glide/library/call_slots.h"
#include "backend/glide/library/glide_library.h"
#include "backend/library/library_device.h"

namespace glidetrace {

class DriverDevice final : public LibraryDevice {
 public:
  DriverDevice(Api api, const Board& board, const LibraryOptions& options);

  void execute(const Call& call) override;
  std::string board() override;
  void keep_if_lost_by(const Call& call, SurfaceName name) override;
  Surface read(SurfaceName surface, const Rect& area) override;

 private:
  // Whether the shadow accepts the call.
  bool follow(const Call& call);
  void restore_saved(const Call& call);
  void lock(const Call& call);
  void send(const Call& call, bool accepted);
  void adapt_scalars(const Call& call, Slots& slots) const;
  void note_result(const Call& call, Slot result);
  bool refresh(BufferName name, const Rect& area = kAnywhere);
  void stand_in_for_black_front(const Rect& area);

  GlideLibrary library_;
  LibraryOptions options_;
  GlideGpu shadow_;  // follows the state, and draws nothing
  Diagnostics diagnostics_;
  SlotBuilder builder_;
  Slot context_ = 0;
  std::map<uint32_t, uint32_t> mipmap_ids_;        // the driver's, by the trace's
  std::array<PixelBuffer, kBufferNames> buffers_;  // by BufferName
  std::array<bool, kBufferNames> unreadable_{};
  bool front_has_shown_ = false;  // anything but black
  PixelBuffer swapped_;           // until then, what the last swap put in front, if nothing has changed it since
};

}  // namespace glidetrace
