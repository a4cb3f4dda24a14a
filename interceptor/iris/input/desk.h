// The user's side of a program: its live window, input devices, cursor and menus, or a script in the user's place.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "backend/gpu.h"
#include "format/iris/functions.h"
#include "interceptor/settings.h"

namespace glidetrace::iris {

class Desk {
 public:
  // What it needs of the session.
  class Owner {
   public:
    // Runs `work` under the lock, as if it were a call that is not recorded. The thread may be one of ours, which must
    // not be counted as a caller. False, with nothing run, if this thread is in the middle of a call.
    virtual bool between_calls(const std::function<void()>& work) = 0;

    // These are called under the lock.
    virtual void pass_retraces(int count) = 0;
    virtual void end_frame_if_screen_changed() = 0;
    [[noreturn]] virtual void end_program() = 0;

   protected:
    ~Owner() = default;
  };

  // The Gpu is an IrisGpu.
  Desk(Owner& owner, Gpu& gpu, const Settings& settings);
  ~Desk();

  // Those of input, the cursor and menus, and wintitle.
  static bool serves(Function function) {
    return (function >= Function::qdevice && function <= Function::dopup) || function == Function::wintitle;
  }
  static bool waits_for_user(Function function) {
    return function == Function::qread || function == Function::blkqread || function == Function::dopup;
  }
  // How many arguments follow this text in a defpup or an addtopup.
  static size_t count_menu_arguments(std::string_view entries);

  // Before a call that waits for the user, and outside the lock. It returns when the call can be answered at once, and
  // by then a menu's callbacks have run. `menu` is the argument of a dopup.
  void wait_for_user(Function function, int32_t menu);

  // All the rest is called under the lock. The output lasts until the next call.
  Answer execute(const Call& call, std::span<const uintptr_t> menu_arguments = {});
  static size_t output_size_bound(const Call& call);

  // For a clear that leaves a part of the screen as it is, the part that it clears. Otherwise empty.
  Rect partial_clear(const Call& call) {
    return call.changes_screen && call.kind() == Kind::kClear ? part_of(call) : Rect();
  }
  // After every call that has been carried out, by anybody.
  void after(const Call& call) {
    activity_.has_changed_screen |= call.changes_screen;
    activity_.has_drawn |= draws(call);
    if (call.kind() == Kind::kControl || call.kind() == Kind::kSwap || call.role() == Role::kReadsInput) follow(call);
  }
  void note_end_of_frame();

  // On the screen.
  std::array<int, 2> cursor_position();
  bool take_hotkey();
  // As the process ends.
  void close();
  void continue_in_child();

 private:
  // Since each was last looked at.
  struct Activity {
    bool has_changed_screen = false;
    bool has_drawn = false;
  };
  class Parts;

  Rect part_of(const Call& clear);
  void follow(const Call& call);

  Activity activity_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace glidetrace::iris
