// Another program shows the window. A title's own OpenGL may be built on Glide, its Xlib may be ancient, and Xlib ends
// a process whose server has gone. All that stays in this process is one mapping: no library, thread or descriptor.
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <csignal>
#include <cstring>
#include <system_error>

#include "backend/window/detached_process.h"
#include "backend/window/display.h"
#include "backend/window/window_link.h"
#include "format/base/descriptor_posix.h"
#include "format/base/file.h"
#include "format/base/host.h"

namespace glidetrace {
namespace {

// The X server may be waiting for the title, or be the title. The window then comes when it can.
constexpr std::chrono::seconds kLongestWaitForWindow{10};

constexpr std::string_view kSharing = "share the picture with the window's program";

[[noreturn]] void fail_to_share(int code) {
  throw Error("cannot {}: {}", kSharing, std::generic_category().message(code));
}

// Never one of the standard three, which a title may have closed.
RaisedDescriptor brief_descriptor(int number) { return {number, STDERR_FILENO, kSharing}; }

// The 32-bit libraries are one folder down, and a library that was copied to a title relies on an installation.
Path find_window_program(const Path& library_folder) {
  std::error_code error;
  std::vector<Path> folders{library_folder, library_folder.parent_path()};
  const std::string search_path = environment_variable("PATH").value_or("/usr/local/bin:/usr/bin");
  for (const std::string_view folder : split(search_path, ":")) {
    const Path tool = std::filesystem::canonical(Path(folder) / "glidetrace", error);
    if (!error) folders.push_back(tool.parent_path().parent_path() / "lib/glidetrace");
  }
  for (const Path& folder : folders) {
    if (std::filesystem::exists(folder / WindowLink::kProgram, error)) return folder / WindowLink::kProgram;
  }
  throw Error("there is no {} in {}, and no glidetrace on the PATH has one", WindowLink::kProgram,
              to_utf8(library_folder));
}

// The mapping keeps the lock once the descriptor is closed, and a forked child gets neither. So the lock is released
// just when this process unmaps, execs or ends, however it does.
Mapping map_and_lock(int file) {
  // Going beyond the limit would raise SIGXFSZ.
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < sizeof(WindowLink)) fail_to_share(EFBIG);
  if (ftruncate(file, sizeof(WindowLink)) != 0 || flock(file, LOCK_EX) != 0) fail_to_share(errno);
  auto* const start = mmap(nullptr, sizeof(WindowLink), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (start == MAP_FAILED) fail_to_share(errno);
  madvise(start, sizeof(WindowLink), MADV_DONTFORK);
  madvise(start, sizeof(WindowLink), MADV_DONTDUMP);
  return Mapping({static_cast<std::byte*>(start), sizeof(WindowLink)});
}

class LinkedDisplay final : public Display, public Controls {
 public:
  LinkedDisplay(const DisplayRequest& request, const RaisedDescriptor& file)
      : mapping_(map_and_lock(file.number())), link_(*new (mapping_.memory().data()) WindowLink) {
    link_.first_size = request.size;
    link_.title_process = request.title_window ? getpid() : 0;
    link_.title_window = static_cast<uint32_t>(request.title_window.value_or(0));
    link_.has_controls = request.has_controls;
    set_title(request.caption);

    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_share(errno);
    const RaisedDescriptor complaints = brief_descriptor(ends[0]);
    start_detached(find_window_program(request.library_folder), file.number(), brief_descriptor(ends[1]).number());
    wait_until_open(complaints.number());
  }

  void show(Picture picture) override {
    SharedPicture& draft = link_.pictures.draft();
    const Bytes bytes = std::as_bytes(std::span(picture.pixels));
    if (bytes.empty() || bytes.size() > draft.rgb.size()) return;
    draft.size = picture.size;
    std::memcpy(draft.rgb.data(), bytes.data(), bytes.size());
    link_.pictures.post();
    link_.gives_way = 0;
    link_.posted.ring();
  }

  void give_way() override {
    link_.gives_way = 1;
    link_.posted.ring();
  }

  void set_title(const std::string& title) override {
    Caption& draft = link_.captions.draft();
    draft[title.copy(draft.data(), draft.size() - 1)] = 0;
    link_.captions.post();
    link_.posted.ring();
  }

  std::vector<DisplayEvent> take_events() override {
    std::vector<DisplayEvent> events;
    while (const std::optional<DisplayEvent> event = link_.events.pop()) events.push_back(*event);
    const bool was_killed = kill(link_.program_process, 0) != 0 && errno == ESRCH;
    if (was_killed || link_.state == WindowLink::State::kLost) events.push_back(DisplayEvent::kLost);
    return events;
  }

  bool take_hotkey() override { return link_.hotkey.exchange(0) != 0; }

  Controls* controls() override { return this; }

  std::optional<InputEvent> take_input() override {
    while (const std::optional<ReportedInput> input = link_.input.pop()) {
      if (input->event.kind != InputEvent::Kind::kMotion || input->last_move == pointer_moves_) return input->event;
    }
    return std::nullopt;
  }

  void set_sprite(const Sprite& sprite) override { post(link_.sprites, sprite); }
  void move_pointer(Pixel place) override { post(link_.pointer_moves, {place, ++pointer_moves_}); }

  uint32_t count_of_news() const override { return link_.news.count(); }
  void wait_for_news(uint32_t seen, std::chrono::milliseconds longest) override { link_.news.wait(seen, longest); }
  void tell_news() override { link_.news.tell(); }

 private:
  template <class T>
  void post(Mailbox<T>& mailbox, const T& value) {
    mailbox.draft() = value;
    mailbox.post();
    link_.posted.ring();
  }

  void wait_until_open(int complaints) const {
    constexpr int kMillisecondsBetweenLooks = 100;
    const auto deadline = std::chrono::steady_clock::now() + kLongestWaitForWindow;
    std::string said;
    while (link_.state == WindowLink::State::kStarting && std::chrono::steady_clock::now() < deadline) {
      pollfd watched{complaints, POLLIN, 0};
      if (poll(&watched, 1, kMillisecondsBetweenLooks) <= 0) continue;
      std::array<char, 256> part{};
      if (const ssize_t count = read(complaints, part.data(), part.size()); count > 0) {
        said.append(part.data(), static_cast<size_t>(count));
      } else if (link_.state == WindowLink::State::kStarting) {
        const std::string_view text = trimmed(said);
        if (text.empty()) throw Error("{} has ended", WindowLink::kProgram);
        throw Error("{}", text.substr(text.rfind('\n') + 1));
      }
    }
  }

  Mapping mapping_;
  WindowLink& link_;
  uint32_t pointer_moves_ = 0;
};

}  // namespace

bool Display::is_available() { return environment_variable("DISPLAY") || environment_variable("WAYLAND_DISPLAY"); }

std::unique_ptr<Display> Display::open(const DisplayRequest& request) {
  return std::make_unique<LinkedDisplay>(request, brief_descriptor(memfd_create("glidetrace-window", MFD_CLOEXEC)));
}

}  // namespace glidetrace
