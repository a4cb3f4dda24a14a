#include "tests/end_to_end/support/drop.h"

#include <array>

#include "format/base/error.h"
#include "tests/end_to_end/support/shell.h"
#include "tests/end_to_end/support/x_connection.h"

namespace glidetrace {
namespace {

class DragSource {
 public:
  DragSource(const std::string& display, xcb_window_t target, const Path& file) : x_(display), target_(target) {
    for (const char letter : file.native()) uri_ += letter == '/' ? "/" : fmt::format("%{:02X}", uint8_t(letter));
    uri_ += "\r\n";
    xcb_create_window(x_.get(), 0, own_, x_.root(), 0, 0, 1, 1, 0, XCB_WINDOW_CLASS_INPUT_ONLY, XCB_COPY_FROM_PARENT, 0,
                      nullptr);
    xcb_set_selection_owner(x_.get(), own_, atom("XdndSelection"), XCB_CURRENT_TIME);
  }

  xcb_atom_t atom(std::string_view name) const {
    const auto asked = xcb_intern_atom(x_.get(), 0, uint16_t(name.size()), name.data());
    return owned_reply(xcb_intern_atom_reply(x_.get(), asked, nullptr))->atom;
  }

  void send(std::string_view type, std::array<uint32_t, 4> words) const {
    const xcb_client_message_event_t message{
        XCB_CLIENT_MESSAGE, 32, 0, target_, atom(type), {.data32 = {own_, words[0], words[1], words[2], words[3]}}};
    xcb_send_event(x_.get(), 0, target_, 0, reinterpret_cast<const char*>(&message));
    xcb_flush(x_.get());
  }

  // Meanwhile it gives the file's name to whoever asks.
  void await(std::string_view type) const {
    const bool has_come = eventually([&] {
      const auto event = owned_reply(xcb_poll_for_event(x_.get()));
      const int kind = event ? event->response_type & 0x7F : 0;
      if (kind == XCB_SELECTION_REQUEST) answer(*reinterpret_cast<xcb_selection_request_event_t*>(event.get()));
      return kind == XCB_CLIENT_MESSAGE &&
             reinterpret_cast<xcb_client_message_event_t*>(event.get())->type == atom(type);
    });
    if (!has_come) throw Error("the window sends no {}", type);
  }

 private:
  void answer(const xcb_selection_request_event_t& request) const {
    xcb_change_property(x_.get(), XCB_PROP_MODE_REPLACE, request.requestor, request.property, request.target, 8,
                        uint32_t(uri_.size()), uri_.data());
    const std::array<xcb_selection_notify_event_t, 2> padded{
        {{XCB_SELECTION_NOTIFY, 0, 0, request.time, request.requestor, request.selection, request.target,
          request.property}}};
    xcb_send_event(x_.get(), 0, request.requestor, 0, reinterpret_cast<const char*>(padded.data()));
    xcb_flush(x_.get());
  }

  XConnection x_;
  xcb_window_t target_;
  xcb_window_t own_ = xcb_generate_id(x_.get());
  std::string uri_ = "file://";
};

}  // namespace

void drop_on_window(const std::string& display, uint32_t window, const Path& file) {
  constexpr uint32_t kVersion = 4 << 24, kPlaceOnScreen = 400 << 16 | 400;
  const DragSource source(display, window, file);
  source.send("XdndEnter", {kVersion, source.atom("text/uri-list")});
  source.send("XdndPosition", {0, kPlaceOnScreen, XCB_CURRENT_TIME, source.atom("XdndActionCopy")});
  source.await("XdndStatus");
  source.send("XdndDrop", {});
  source.await("XdndFinished");
}

}  // namespace glidetrace
