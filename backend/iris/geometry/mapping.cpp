#include "backend/iris/geometry/mapping.h"

namespace glidetrace::iris {

double mapped_z(const Machine& machine, int32_t z) { return machine.maps_z_range ? 2.0 * z + kNearestZ : z; }

std::array<double, 3> to_window(const Machine& machine, const Vector4& clip) {
  const WindowSettings& settings = machine.window()->modes.settings;
  const double half = 0.5 / clip[3];
  const auto along = [&](size_t axis, double first, double last) {
    return first + (clip[axis] * half + 0.5) * (last - first);
  };
  return {along(0, settings.viewport.left - 0.5, settings.viewport.right + 0.5),
          along(1, settings.viewport.bottom - 0.5, settings.viewport.top + 0.5),
          along(2, mapped_z(machine, settings.lsetdepth.znear), mapped_z(machine, settings.lsetdepth.zfar))};
}

std::array<float, 2> to_unit_square(const Modes& modes, int x, int y) {
  const auto& [left, right, bottom, top] = modes.settings.viewport;
  const auto along = [](int at, int first, int last) {
    return float(2.0 * at - first - last) / float(last - first + 1);
  };
  return {along(x, left, right), along(y, bottom, top)};
}

bool is_pruned(const Machine& machine, const Call& box) {
  if (machine.window() == nullptr) return false;
  const Modes& modes = machine.window()->modes;
  std::array<double, 2> least{1e30, 1e30}, most{-1e30, -1e30};
  for (size_t corner = 0; corner < 4; ++corner) {
    const Vector4 clip =
        Vector4{real(box, 2 + corner % 2 * 2), real(box, 3 + corner / 2 * 2), 0, 1} * modes.transforms.to_clip();
    if (!(clip[3] > 0)) return false;
    const std::array at = to_window(machine, clip);
    for (size_t axis = 0; axis < 2; ++axis)
      least[axis] = std::min(least[axis], at[axis]), most[axis] = std::max(most[axis], at[axis]);
  }
  const auto& [left, right, bottom, top] = modes.settings.viewport;
  return most[0] < left - 0.5 || least[0] > right + 0.5 || most[1] < bottom - 0.5 || least[1] > top + 0.5 ||
         (most[0] - least[0] < whole(box, 0) && most[1] - least[1] < whole(box, 1));
}

std::optional<std::array<Vector3, 2>> unproject(const Machine& machine, int x, int y) {
  if (machine.window() == nullptr) return std::nullopt;
  const std::optional<Transform> inverse = machine.window()->modes.transforms.to_clip().inverse();
  if (!inverse) return std::nullopt;
  const std::array<float, 2> unit = to_unit_square(machine.window()->modes, x, y);
  const auto at_depth = [&](float z) {
    const Vector4 object = Vector4{unit[0], unit[1], z, 1} * *inverse;
    return scaled(first_three(object), 1 / object[3]);
  };
  return std::array{at_depth(-1), at_depth(1)};
}

}  // namespace glidetrace::iris
