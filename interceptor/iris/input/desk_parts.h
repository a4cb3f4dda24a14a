// What a Desk is made of, apart so that the session need not know it.
#pragma once

#include <atomic>

#include "interceptor/iris/input/desk.h"
#include "interceptor/iris/input/device_calls.h"
#include "interceptor/iris/input/live_screen.h"
#include "interceptor/iris/input/lookout.h"
#include "interceptor/iris/input/queue_signal.h"
#include "interceptor/iris/input/stand_in.h"

namespace glidetrace::iris {

class Desk::Parts {
 public:
  Parts(Owner& owner, Gpu& gpu, const Settings& settings, Activity& activity)
      : owner_(owner),
        gpu_(gpu),
        activity_(activity),
        stand_in_(settings.events ? Script::read(*settings.events) : Script(), manager_),
        screen_(gpu, settings.window) {}

  void wait_for_entry();
  void run_menu(int32_t menu);
  Answer execute(const Call& call, std::span<const uintptr_t> menu_arguments);
  void follow(const Call& call);
  void note_end_of_frame();
  void continue_in_child();

  const Machine& machine() const { return machine_of(gpu_.state()); }
  Gpu& gpu() { return gpu_; }
  const Devices& devices() const { return devices_; }
  LiveScreen& screen() { return screen_; }

 private:
  int32_t current_window() const { return machine().open ? machine().window()->id : 0; }
  int32_t carry_out(const Call& call, std::span<const uintptr_t> menu_arguments);
  void wait_until(const std::function<bool()>& is_done);
  std::optional<MenuOutcome> post_menu(int32_t menu);

  void attend();
  void take_input();
  void pass_time_for_colors(bool picture_is_whole);
  void show();
  void show_if_due();
  void signal_queue();
  void settle();
  void after_reading(Function function);
  void after_control(const Call& call);
  void before_reading();
  bool let_time_pass();
  void watch_over_program();
  std::optional<std::chrono::milliseconds> look_out();

  Owner& owner_;
  Gpu& gpu_;
  Activity& activity_;
  Devices devices_{machine().board.screen};
  WindowManager manager_{machine(), devices_};
  StandIn stand_in_;
  LiveScreen screen_;
  Cursors cursors_;
  Menus menus_;
  std::optional<PostedMenu> posted_;
  int32_t menu_result_ = -1;
  QueueSignal queue_signal_;
  Buffer output_;
  int unpassed_retraces_ = 0;  // that the colour maps have not heard of
  int waiting_threads_ = 0;
  uint64_t frames_ended_ = 0;
  uint64_t frames_at_last_sync_ = 0;

  std::unique_ptr<Lookout> lookout_;
  std::atomic<LiveScreen::Clock::time_point> last_attended_;
  std::atomic<bool> may_be_selecting_ = false;
};

}  // namespace glidetrace::iris
