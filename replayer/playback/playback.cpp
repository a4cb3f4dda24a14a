#include "replayer/playback/playback.h"

namespace glidetrace {

Playback::Playback(const PlaybackSource& source, const Progress& progress)
    : Player(source.trace, source.driver ? kNoDrawing : source.raster, progress), driver_progress_(progress) {
  if (source.driver) driver_.emplace(source.trace, *source.driver);
}

uint64_t Playback::approach() {
  constexpr uint64_t kCallsBetweenReports = 100000;
  const uint64_t first = driver_calls_, end = reader().calls_read();
  while (end - driver_calls_ > 2 * kCallsBetweenReports) {
    driver_->play(driver_calls_ += kCallsBetweenReports);
    driver_progress_(double(driver_calls_ - first) / double(end - first), reader().frame());
  }
  return driver_calls_ = end;
}

Surface Playback::buffer(SurfaceName name, const Rect& area) {
  return driver_ ? driver_->play_and_read(approach(), name, area) : gpu().finished().surface(name);
}

std::string Playback::board() {
  return driver_ ? driver_->play_and_ask_board(approach()) : reader().header().board_facts().phrase;
}

void Playback::catch_up() {
  if (driver_) driver_->play(approach());
}

void Playback::play_to_call(uint64_t call) {
  skip_to_call(call);
  while (reader().calls_read() < call && step_run_before(call) != nullptr) continue;
}

}  // namespace glidetrace
