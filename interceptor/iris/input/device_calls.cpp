#include "interceptor/iris/input/device_calls.h"

#include "format/base/error.h"

namespace glidetrace::iris {
namespace {

Device device_in(const Call& call, size_t argument) { return static_cast<Device>(call.arguments[argument] & 0xFFFF); }

bool has_value(Device device) { return is_valuator(device) || is_timer(device); }

Device button_in(const Call& call, size_t argument) {
  if (!is_button(device_in(call, argument))) throw Error("device {} is no button", call.arguments[argument]);
  return device_in(call, argument);
}

Device valuator_in(const Call& call, size_t argument) {
  if (!has_value(device_in(call, argument))) throw Error("device {} is no valuator", call.arguments[argument]);
  return device_in(call, argument);
}

Device valuator_or_none_in(const Call& call, size_t argument) {
  return device_in(call, argument) == Device::kNULLDEV ? Device::kNULLDEV : valuator_in(call, argument);
}

int32_t read_entries(Devices& devices, int room, Buffer& output) {
  int32_t count = 0;
  for (; count + 2 <= room; count += 2) {
    const std::optional<QueueEntry> entry = devices.take();
    if (!entry) break;
    append_value(output, static_cast<int16_t>(entry->device));
    append_value(output, entry->value);
  }
  return count;
}

void poll_devices(const Call& call, const Devices& devices, Buffer& output) {
  const size_t count = std::min(call.data[0].size(), bound_of_input_answer(call)) / sizeof(uint16_t);
  for (size_t i = 0; i < count; ++i)
    append_value(output, static_cast<int16_t>(devices.value_of(Device(load<uint16_t>(&call.data[0][2 * i])))));
  if (whole(call, 0) < 0 || whole(call, 0) > kMaxPolledDevices)
    throw Error("it polls from 0 to {} devices", kMaxPolledDevices);
}

void append_numbers(Buffer& output, std::initializer_list<int32_t> numbers) {
  for (const int32_t number : numbers) append_value(output, number);
}

}  // namespace

size_t bound_of_input_answer(const Call& call) {
  switch (function_of(call)) {
    case Function::qread: return sizeof(int32_t);
    case Function::getcursor: return 4 * sizeof(int32_t);
    case Function::gRGBcursor: return 8 * sizeof(int32_t);
    case Function::getdev: return size_t(std::clamp(whole(call, 0), 0, kMaxPolledDevices)) * sizeof(int16_t);
    case Function::blkqread: return size_t(std::clamp<int>(whole(call, 0), 0, INT16_MAX)) * sizeof(int16_t);
    default: return 0;
  }
}

int32_t run_device_call(const Call& call, Devices& devices, Buffer& output) {
  switch (function_of(call)) {
    case Function::qdevice: devices.set_queued(device_in(call, 0), true); break;
    case Function::unqdevice: devices.set_queued(device_in(call, 0), false); break;
    case Function::qreset: devices.empty_queue(); break;
    case Function::qenter:
      // qtest could not tell it from an empty queue.
      if (device_in(call, 0) == Device::kNULLDEV) throw Error("0 is no device");
      devices.enter({device_in(call, 0), static_cast<int16_t>(whole(call, 1))});
      break;
    case Function::tie:
      devices.tie(button_in(call, 0), valuator_or_none_in(call, 1), valuator_or_none_in(call, 2));
      break;
    case Function::noise: devices.set_noise(valuator_in(call, 0), whole(call, 1)); break;
    case Function::setvaluator:
      devices.set_valuator(valuator_in(call, 0), whole(call, 1), whole(call, 2), whole(call, 3));
      break;
    case Function::attachcursor:
      devices.attach_cursor(valuator_or_none_in(call, 0), valuator_or_none_in(call, 1));
      break;
    case Function::qtest: return devices.queue().empty() ? 0 : static_cast<int32_t>(devices.queue().front().device);
    case Function::qread: {
      const QueueEntry entry = devices.take().value_or(QueueEntry());
      append_numbers(output, {entry.value});
      return static_cast<int32_t>(entry.device);
    }
    case Function::blkqread: return read_entries(devices, whole(call, 0), output);
    case Function::isqueued: return devices.is_queued(device_in(call, 0)) ? 1 : 0;
    case Function::getbutton: return devices.value_of(button_in(call, 0));
    case Function::getvaluator: return devices.value_of(valuator_in(call, 0));
    case Function::getdev: poll_devices(call, devices, output); break;
    default: break;
  }
  return 0;
}

void run_cursor_call(const Call& call, Cursors& cursors, int32_t window, Buffer& output) {
  const Cursors::InWindow& cursor = cursors.in(window);
  const Color color = cursor.color.value_or(Color{255, 0, 0});
  switch (function_of(call)) {
    case Function::curson:
    case Function::cursoff: cursors.in(window).is_visible = function_of(call) == Function::curson; break;
    case Function::curstype: return cursors.set_type(static_cast<CursorType>(whole(call, 0)));
    case Function::defcursor: return cursors.define(whole(call, 0), call.data[0]);
    case Function::curorigin: return cursors.set_origin(whole(call, 0), whole(call, 1), whole(call, 2));
    case Function::setcursor: return cursors.select(window, whole(call, 0), std::nullopt);
    case Function::RGBcursor:
      return cursors.select(window, whole(call, 0), Color{whole(call, 1), whole(call, 2), whole(call, 3)});
    case Function::getcursor: return append_numbers(output, {cursor.index, 1, 1, cursor.is_visible ? 1 : 0});
    case Function::gRGBcursor:
      return append_numbers(output,
                            {cursor.index, color.r, color.g, color.b, 255, 255, 255, cursor.is_visible ? 1 : 0});
    default: break;
  }
}

int32_t run_menu_call(const Call& call, Menus& menus, std::span<const uintptr_t> arguments) {
  switch (function_of(call)) {
    case Function::newpup: return menus.create();
    case Function::defpup: {
      const int32_t menu = menus.create();
      menus.add(menu, text_of(call), arguments);
      return menu;
    }
    case Function::addtopup: menus.add(whole(call, 0), text_of(call), arguments); break;
    case Function::freepup: menus.remove(whole(call, 0)); break;
    case Function::setpup: menus.set_mode(whole(call, 0), whole(call, 1), call.arguments[2]); break;
    default: break;
  }
  return 0;
}

}  // namespace glidetrace::iris
