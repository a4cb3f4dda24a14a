// A real Glide library as a device that call records are fed to, in this process.
#pragma once

#include <map>

#include "backend/glide/glide_gpu.h"
#include "backend/glide/library/call_slots.h"
#include "backend/glide/library/glide_library.h"

namespace glidetrace {

class DriverDevice {
 public:
  // `paced` keeps the title's swap intervals. Throws Error if the library cannot be loaded.
  DriverDevice(Api api, const Board& board, const Path& library, bool paced);

  // Queries, utilities and logos are left out, so no file name reaches the driver. Throws Error if the driver refuses
  // a window that the title was given.
  void execute(const Call& call);
  // For one who will read after this call, which has yet to be executed and may close the window.
  void keep_if_closed_by(const Call& call, BufferName name);
  // Once the window is closed, this is what was kept. Throws Error if the driver gives no way to read it.
  const PixelBuffer& read(BufferName name);

 private:
  void restore_saved(const Call& call);
  void lock(const Call& call);
  void send(const Call& call, bool accepted);
  void adapt_scalars(const Call& call, Slots& slots) const;
  void note_result(const Call& call, Slot result);
  bool refresh(BufferName name);

  GlideLibrary library_;
  bool paced_;
  Voodoo shadow_;  // follows the state, and draws nothing
  Diagnostics diagnostics_;
  SlotBuilder builder_;
  Slot context_ = 0;
  std::map<uint32_t, uint32_t> mipmap_ids_;  // the driver's, by the trace's
  std::array<PixelBuffer, 3> buffers_;       // by BufferName
  std::array<bool, 3> readable_{true, true, true};
};

}  // namespace glidetrace
