// Somebody else's libgl as a device that call records are fed to, in this process.
#pragma once

#include "backend/iris/library/call_slots.h"
#include "backend/iris/library/portable_calls.h"
#include "backend/iris/library/screen_reader.h"
#include "backend/library/library_device.h"

namespace glidetrace::iris {

class IrisDevice final : public LibraryDevice {
 public:
  IrisDevice(const Board& board, const LibraryOptions& options);

  void execute(const Call& call) override;
  // A libgl tells of its screen, and a replay places its windows whatever that is.
  std::string board() override { return ""; }
  void keep_if_lost_by(const Call& call, SurfaceName name) override;
  Surface read(SurfaceName name, const Rect& area) override;
  uint64_t calls_unseen() const override { return calls_unseen_; }

 private:
  void send(const Call& call);
  void note_window(const Call& opening, uint32_t id);

  bool is_paced_;
  Diagnostics diagnostics_;
  IrisLibrary library_;
  PortableCalls calls_;
  SlotBuilder builder_;
  DriverWindows windows_;
  ScreenReader reader_{library_, calls_.machine(), windows_};
  bool is_in_surface_ = false;
  uint64_t calls_unseen_ = 0;
};

}  // namespace glidetrace::iris
