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

Presenter::Presenter(const Connection& x, WindowLink& link)
    : x_(x), link_(link), relay_(x), picture_size_(link.first_size) {
  if (link_.title_process != 0) finder_.emplace(x_, link_.title_process, link_.title_window);
  if (link_.has_controls) reporter_.emplace(x_, link_);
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
  if (const Sprite* sprite = link_.sprites.take()) sprite_ = *sprite;
  const SharedPicture* const newer = link_.pictures.take();
  if (newer != nullptr) {
    picture_ = newer;
    const bool is_resized = std::exchange(picture_size_, newer->size) != newer->size;
    if (is_resized && reporter_ && canvas_) canvas_->resize(own_window_size());
  }
  needs_drawing_ |= newer != nullptr;
  if (Clock::now() >= next_look_ || (newer != nullptr && !canvas_)) place(newer != nullptr);
  if (reporter_ && canvas_) {
    if (const PointerMove* move = link_.pointer_moves.take()) reporter_->move_pointer(*move, *canvas_, picture_size_);
  }
  if (canvas_ && picture_ != nullptr) draw();

  // Xlib reads events while it waits for replies, and then the socket does not tell of them.
  if (XPending(x_.get()) > 0) return std::chrono::milliseconds(0);
  return finder_ ? std::optional(kTimeBetweenLooks) : std::nullopt;
}

void Presenter::place(bool has_new_picture) {
  const Clock::time_point now = Clock::now();
  next_look_ = now + kTimeBetweenLooks;
  if (finder_) title_ = finder_->find(picture_size_);
  if (title_ && !input_extension_) watch_keyboard();

  if (title_ && title_->presence != Presence::kHidden && title_->has_room_for(picture_size_)) {
    last_covered_ = now;
    // A window that appears under a cover gets no Expose event, which many titles wait for.
    if (title_->presence == Presence::kPutAway || link_.gives_way != 0) return canvas_.reset();
    if (!canvas_ || canvas_->parent() != title_->id) canvas_.emplace(x_, title_->id, title_->size, caption_);
    return canvas_->resize(title_->size);
  }
  if (canvas_ && canvas_->is_cover()) canvas_.reset();
  if (!canvas_ && (!finder_ || (has_new_picture && !title_) || now - last_covered_ >= kTimeToGetWindowReady))
    open_own_window();
}

void Presenter::open_own_window() {
  canvas_.emplace(x_, x_.root(), own_window_size(), caption_);
  if (reporter_) canvas_->hide_pointer();
}

// The mouse has to reach all of a picture that has controls.
Size Presenter::own_window_size() const {
  const std::optional<XWindowAttributes> root = reporter_ ? x_.attributes(x_.root()) : std::nullopt;
  if (!root || (picture_size_.width <= root->width && picture_size_.height <= root->height)) return picture_size_;
  const Rect fitted = fit_into(picture_size_, size_of(*root));
  return {std::max(fitted.width(), 1), std::max(fitted.height(), 1)};
}

void Presenter::draw() {
  std::optional<PlacedSprite> pointer;
  if (const std::optional<Pixel> place = sprite_.is_pinned ? sprite_.pin
                                         : reporter_       ? reporter_->pointer()
                                                           : std::nullopt)
    pointer = {sprite_, *place};
  Rect changed = std::exchange(needs_drawing_, false) ? kAnywhere : Rect();
  if (pointer != drawn_pointer_)
    changed = changed | (pointer ? pointer->area() : Rect()) | (drawn_pointer_ ? drawn_pointer_->area() : Rect());
  drawn_pointer_ = pointer;
  if (!changed.empty()) canvas_->draw(*picture_, pointer, changed);
}

void Presenter::tell_of_closing() {
  if (!reporter_) return link_.events.push(DisplayEvent::kClose);
  link_.input.push({{InputEvent::Kind::kClose}});
  link_.news.tell();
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
  if (title_ && !canvas.is_cover()) relay_.relay(event, fit_into(picture_size_, canvas.size()), *title_);
  if (reporter_) reporter_->report(event, canvas, picture_size_);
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
      if (static_cast<Atom>(event.xclient.data.l[0]) == x_.atom("WM_DELETE_WINDOW")) tell_of_closing();
      break;
    case DestroyNotify:
      // A cover goes with the title's window, and the title may make another.
      if (!canvas.is_cover()) tell_of_closing();
      canvas_.reset();
      break;
    default: break;
  }
}

void Presenter::note_key(unsigned keycode, Time time) {
  const KeySym key = XkbKeycodeToKeysym(x_.get(), static_cast<KeyCode>(keycode), 0, 0);
  if (finder_ || reporter_) {
    // One press may come both as a raw event and to our window. An event that a tool has sent has no time.
    if (key == XK_Pause && (std::exchange(last_hotkey_, time) != time || time == CurrentTime)) link_.hotkey = 1;
    return;
  }
  if (key == XK_Escape) link_.events.push(DisplayEvent::kEscape);
  if (key == XK_space) link_.events.push(DisplayEvent::kSpace);
  if (key == XK_Right) link_.events.push(DisplayEvent::kRightArrow);
}

}  // namespace glidetrace::x11
