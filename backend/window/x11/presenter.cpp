#include "backend/window/x11/presenter.h"

#include <X11/XKBlib.h>
#include <X11/extensions/XInput2.h>
#include <X11/keysym.h>

#include <utility>

namespace glidetrace::x11 {
namespace {

// No event tells of a new window that is deep in a window manager's frames.
constexpr std::chrono::milliseconds kTimeBetweenLooks{250};
// A title often opens Glide just before it maps or sizes its window, and ours would flash up and take the focus.
constexpr std::chrono::milliseconds kTimeToGetWindowReady{700};

}  // namespace

Presenter::Presenter(const Connection& x, WindowLink& link) : x_(x), link_(link), relay_(x) {
  if (link_.title_process != 0) finder_.emplace(x_, link_.title_process, link_.title_window);
}

std::optional<std::chrono::milliseconds> Presenter::update() {
  for (XEvent event; XPending(x_.get()) > 0;) {
    XNextEvent(x_.get(), &event);
    handle(event);
  }
  if (const Caption* caption = link_.captions.take()) {
    caption_ = caption->data();
    if (canvas_) canvas_->set_caption(caption_);
  }
  const SharedPicture* const newer = link_.pictures.take();
  if (newer != nullptr) picture_ = newer;
  needs_drawing_ |= newer != nullptr;
  if (Clock::now() >= next_look_ || (newer != nullptr && !canvas_)) place(newer != nullptr);
  if (canvas_ && picture_ != nullptr && std::exchange(needs_drawing_, false)) canvas_->draw(*picture_);

  // Xlib reads events while it waits for replies, and then the socket does not tell of them.
  if (XPending(x_.get()) > 0) return std::chrono::milliseconds(0);
  return finder_ ? std::optional(kTimeBetweenLooks) : std::nullopt;
}

void Presenter::place(bool has_new_picture) {
  const Clock::time_point now = Clock::now();
  next_look_ = now + kTimeBetweenLooks;
  if (finder_) title_ = finder_->find(picture_size());
  if (title_ && !input_extension_) watch_keyboard();

  if (title_ && title_->presence != Presence::kHidden && title_->has_room_for(picture_size())) {
    last_covered_ = now;
    // A window that appears under a cover gets no Expose event, which many titles wait for.
    if (title_->presence == Presence::kPutAway || link_.gives_way != 0) return canvas_.reset();
    if (!canvas_ || canvas_->parent() != title_->id) canvas_.emplace(x_, title_->id, title_->size, caption_);
    return canvas_->resize(title_->size);
  }
  if (canvas_ && canvas_->is_cover()) canvas_.reset();
  if (!canvas_ && (!finder_ || (has_new_picture && !title_) || now - last_covered_ >= kTimeToGetWindowReady))
    canvas_.emplace(x_, x_.root(), picture_size(), caption_);
}

// Only raw events tell of Pause while the title has the focus or a grab, and they take nothing from it.
void Presenter::watch_keyboard() {
  int opcode = 0;
  int ignored = 0;
  int major = 2;
  int minor = 1;
  if (XQueryExtension(x_.get(), "XInputExtension", &opcode, &ignored, &ignored) == 0 ||
      XIQueryVersion(x_.get(), &major, &minor) != Success) {
    return;
  }
  std::array<unsigned char, XIMaskLen(XI_RawKeyPress)> bits{};
  XISetMask(bits.data(), XI_RawKeyPress);
  XIEventMask mask{XIAllMasterDevices, static_cast<int>(bits.size()), bits.data()};
  XISelectEvents(x_.get(), x_.root(), &mask, 1);
  input_extension_ = opcode;
}

void Presenter::handle(XEvent& event) {
  if (event.type == GenericEvent) {
    if (event.xcookie.extension != input_extension_ || XGetEventData(x_.get(), &event.xcookie) == 0) return;
    const auto& press = *static_cast<const XIRawEvent*>(event.xcookie.data);
    note_key(press.detail, press.time);
    XFreeEventData(x_.get(), &event.xcookie);
  } else if (event.type == MappingNotify) {
    XRefreshKeyboardMapping(&event.xmapping);
  } else if (canvas_ && event.xany.window == canvas_->parent()) {
    next_look_ = {};
  } else if (canvas_ && event.xany.window == canvas_->id()) {
    handle_on_canvas(event, *canvas_);
  }
}

void Presenter::handle_on_canvas(XEvent& event, Canvas& canvas) {
  if (title_ && !canvas.is_cover()) relay_.relay(event, fit_into(picture_size(), canvas.size()), *title_);
  switch (event.type) {
    case ConfigureNotify: canvas.note_size({event.xconfigure.width, event.xconfigure.height}); [[fallthrough]];
    case Expose: needs_drawing_ = true; break;
    case KeyPress: note_key(event.xkey.keycode, event.xkey.time); break;
    case FocusIn:
      // A tool that finds the picture by its name may give it the focus, and keys go no higher than that.
      if (canvas.is_cover() && event.xfocus.detail != NotifyPointer)
        XSetInputFocus(x_.get(), canvas.parent(), RevertToParent, CurrentTime);
      break;
    case ClientMessage:
      if (static_cast<Atom>(event.xclient.data.l[0]) == x_.atom("WM_DELETE_WINDOW"))
        link_.events.push(DisplayEvent::kClose);
      break;
    case DestroyNotify:
      // A cover goes with the title's window, and the title may make another.
      if (!canvas.is_cover()) link_.events.push(DisplayEvent::kClose);
      canvas_.reset();
      break;
    default: break;
  }
}

void Presenter::note_key(unsigned keycode, Time time) {
  const KeySym key = XkbKeycodeToKeysym(x_.get(), static_cast<KeyCode>(keycode), 0, 0);
  if (finder_) {
    // One press may come both as a raw event and to our window. An event that a tool has sent has no time.
    if (key == XK_Pause && (std::exchange(last_hotkey_, time) != time || time == CurrentTime)) link_.hotkey = 1;
    return;
  }
  if (key == XK_Escape) link_.events.push(DisplayEvent::kEscape);
  if (key == XK_space) link_.events.push(DisplayEvent::kSpace);
  if (key == XK_Right) link_.events.push(DisplayEvent::kRightArrow);
}

}  // namespace glidetrace::x11
