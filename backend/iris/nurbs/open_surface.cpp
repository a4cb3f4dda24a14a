#include "backend/iris/nurbs/open_surface.h"

#include <algorithm>

#include "backend/iris/nurbs/tessellation.h"
#include "format/iris/properties.h"

namespace glidetrace::iris {
namespace {

constexpr int32_t kMaxSurfaceKnots = 128;  // in each direction
constexpr int32_t kMaxTrimPoints = 4096;   // of all the loops of a surface
constexpr double kLargestSplineValue = 1e30;

// Reads the parts of a spline from a call. After a fault, which it reports, all that it reads is empty.
class SplineReader {
 public:
  explicit SplineReader(Misuses& misuses) : misuses_(misuses) {}

  bool has_failed() const { return has_failed_; }

  template <class... Args>
  bool require(bool holds, Misuse kind, fmt::format_string<Args...> format, Args&&... args) {
    if (!holds && !std::exchange(has_failed_, true)) misuses_.add(kind, format, std::forward<Args>(args)...);
    return !has_failed_;
  }

  KnotSequence knots(int32_t count, Bytes bytes, int32_t order, int32_t most) {
    require(order >= 1, Misuse::kBadSurface, "an order must be at least 1");
    require(order <= int32_t(kMaxSplineOrder), Misuse::kBeyondLimit, "an order can be at most {}", kMaxSplineOrder);
    require(count / 2 >= order, Misuse::kBadSurface, "there must be at least twice as many knots as the order");
    require(count <= most, Misuse::kBeyondLimit, "there can be at most {} knots", most);
    const KnotSequence sequence{size_t(order), doubles(bytes, size_t(count))};
    const bool is_good =
        require(std::ranges::is_sorted(sequence.values), Misuse::kBadSurface, "knots must not decrease") &&
        require(sequence.start() < sequence.end(), Misuse::kBadSurface, "the knots leave no range for the parameter");
    return is_good ? sequence : KnotSequence();
  }

  void read_points(Bytes bytes, PointType type, Spline& spline) {
    using enum PointType;
    const bool is_rational = type == kN_P2DR || type == kN_V3DR || type == kN_T2DR || type == kN_C4DR;
    const size_t size = coordinate_count(type);
    const std::vector<double> values =
        doubles(bytes, spline.knots[0].point_count() * spline.knots[1].point_count() * size);
    for (std::span<const double> rest = values; !rest.empty(); rest = rest.subspan(size)) {
      Spline::Point& point = spline.points.emplace_back();
      std::ranges::copy(rest.first(is_rational ? size - 1 : size), point.weighted.begin());
      if (is_rational) point.weight = rest[size - 1];
      require(point.weight >= 0, Misuse::kBadSurface, "a weight must not be negative");
    }
  }

 private:
  std::vector<double> doubles(Bytes bytes, size_t count) {
    if (!require(bytes.size() / sizeof(double) >= count, Misuse::kBadSurface, "an array is missing or too short"))
      return {};
    std::vector<double> values(count);
    for (size_t i = 0; i < count; ++i) values[i] = load<double>(&bytes[i * sizeof(double)]);
    const bool are_numbers =
        std::ranges::all_of(values, [](double each) { return std::abs(each) <= kLargestSplineValue; });
    if (!require(are_numbers, Misuse::kBadSurface, "a value is no number, or is beyond {}", kLargestSplineValue))
      return {};
    return values;
  }

  Misuses& misuses_;
  bool has_failed_ = false;
};

// Null if the type is not one of a surface.
Spline* part_for(PointType type, TrimmedSurface& surface) {
  switch (type) {
    using enum PointType;
    case kN_V3D:
    case kN_V3DR: return &surface.shape;
    case kN_C4D:
    case kN_C4DR: return &surface.color;
    case kN_T2D:
    case kN_T2DR: return &surface.texture;
    default: return nullptr;
  }
}

// Those of the spline that joins so many points by straight lines.
KnotSequence polyline_knots(int32_t count) {
  KnotSequence knots{2, {}};
  for (int32_t i = -1; i <= count; ++i) knots.values.push_back(std::clamp(i, 0, count - 1));
  return knots;
}

size_t trim_point_count(const TrimmedSurface& surface) {
  size_t count = 0;
  for (const std::vector<Spline>& loop : surface.loops) {
    for (const Spline& curve : loop) count += curve.points.size();
  }
  return count;
}

}  // namespace

void OpenSurface::take(const Call& call, const SurfaceView& view, Misuses& misuses, const SurfaceSink& sink) {
  const auto is_at = [&](Stage stage, std::string_view otherwise) {
    if (stage_ != stage) misuses.add(Misuse::kUnbalancedPrimitive, "{}", otherwise);
    return stage_ == stage;
  };
  constexpr std::string_view kNotInSurface = "it belongs between bgnsurface and endsurface, outside any trimming loop";
  constexpr std::string_view kNotInLoop = "it belongs after a bgntrim that has had no endtrim";

  switch (function_of(call)) {
    case Function::bgnsurface:
      is_at(Stage::kClosed, "the surface before has had no endsurface, and is not drawn");
      *this = {};
      stage_ = Stage::kInSurface;
      break;
    case Function::nurbssurface:
      if (is_at(Stage::kInSurface, kNotInSurface)) add_surface(call, misuses);
      break;
    case Function::bgntrim:
      if (!is_at(Stage::kInSurface, kNotInSurface)) break;
      surface_.loops.emplace_back();
      stage_ = Stage::kInLoop;
      break;
    case Function::nurbscurve:
    case Function::pwlcurve:
      if (is_at(Stage::kInLoop, kNotInLoop)) add_curve(call, misuses);
      break;
    case Function::endtrim:
      if (!is_at(Stage::kInLoop, kNotInLoop)) break;
      if (surface_.loops.back().empty()) surface_.loops.pop_back();
      stage_ = Stage::kInSurface;
      break;
    default:
      if (is_at(Stage::kInSurface, "it belongs after a bgnsurface, and after the endtrim of each loop") &&
          !is_spoiled_) {
        if (surface_.shape.points.empty()) {
          misuses.add(Misuse::kBadSurface, "the surface has had no nurbssurface of type N_V3D or N_V3DR");
        } else {
          tessellate(surface_, view, misuses, sink);
        }
      }
      *this = {};
  }
}

void OpenSurface::add_surface(const Call& call, Misuses& misuses) {
  SplineReader reader(misuses);
  const auto type = static_cast<PointType>(call.named("type"));
  Spline* const part = part_for(type, surface_);
  if (reader.require(part != nullptr, Misuse::kBadSurface,
                     "the type is not one of a shape, of colours or of a texture") &&
      reader.require(part->points.empty(), Misuse::kBadSurface, "the surface already has an array of this kind")) {
    part->knots = {
        reader.knots(int32_t(call.named("s_count")), call.data[0], int32_t(call.named("s_order")), kMaxSurfaceKnots),
        reader.knots(int32_t(call.named("t_count")), call.data[1], int32_t(call.named("t_order")), kMaxSurfaceKnots)};
    reader.read_points(call.data[2], type, *part);
  }
  is_spoiled_ |= reader.has_failed();
}

void OpenSurface::add_curve(const Call& call, Misuses& misuses) {
  SplineReader reader(misuses);
  const auto type = static_cast<PointType>(call.named("type"));
  const auto count = static_cast<int32_t>(call.named("count"));
  const auto require_room = [&](size_t points) {
    return reader.require(trim_point_count(surface_) + points <= kMaxTrimPoints, Misuse::kBeyondLimit,
                          "the loops of a surface can have at most {} points", kMaxTrimPoints);
  };
  reader.require(type == PointType::kN_P2D || type == PointType::kN_P2DR, Misuse::kBadSurface,
                 "the type of a trimming curve is N_P2D or N_P2DR");
  Spline curve;
  if (function_of(call) == Function::nurbscurve) {
    curve.knots[0] = reader.knots(count, call.data[0], int32_t(call.named("order")), kMaxTrimPoints);
    if (require_room(curve.knots[0].point_count())) reader.read_points(call.data[1], type, curve);
  } else if (reader.require(count >= 2, Misuse::kBadSurface, "there must be at least 2 points") &&
             require_room(count)) {
    curve.knots[0] = polyline_knots(count);
    reader.read_points(call.data[0], type, curve);
  }
  is_spoiled_ |= reader.has_failed();
  if (!is_spoiled_) surface_.loops.back().push_back(std::move(curve));
}

}  // namespace glidetrace::iris
