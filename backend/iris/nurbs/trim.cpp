// The loops are cut at the lines of the grid, and each cell is cut into level bands at the ends of its bits of loop.
// Within a band the bits do not meet, so what lies between two of them is a trapezoid.
#include "backend/iris/nurbs/trim.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

#include "backend/iris/linear.h"

namespace glidetrace::iris {
namespace {

// Of the domain's area. Rounding alone gives slivers between loops that touch.
constexpr double kNegligibleShare = 1e-7;

// A straight piece of a loop within one cell.
struct LoopBit {
  size_t row;
  size_t column;
  SurfacePlace from;
  SurfacePlace to;

  // What it adds to the winding number of all to its right, in the band that starts at `t`.
  int winding_above(double t) const { return int(to[1] <= t) - int(from[1] <= t); }
  double s_at(double t) const {
    return t == to[1] ? to[0] : std::lerp(from[0], to[0], (t - from[1]) / (to[1] - from[1]));
  }
};

// They are in the order of that member.
std::span<const LoopBit> bits_with(std::span<const LoopBit> bits, size_t LoopBit::*member, size_t value) {
  return {std::ranges::lower_bound(bits, value, {}, member), std::ranges::upper_bound(bits, value, {}, member)};
}

struct BandSide {
  double at_bottom;
  double at_top;
  int winding = 0;
};

struct Trapezoid {
  double bottom;
  double top;
  BandSide left;
  BandSide right;

  double area() const { return (top - bottom) * (right.at_bottom - left.at_bottom + right.at_top - left.at_top) / 2; }
  std::array<SurfacePlace, 4> corners() const {
    return {{{left.at_bottom, bottom}, {right.at_bottom, bottom}, {right.at_top, top}, {left.at_top, top}}};
  }
};

double twice_the_area(const TrimLoop& loop) {
  double sum = 0;
  for (size_t i = 0; i < loop.size(); ++i) {
    const SurfacePlace& next = loop[(i + 1) % loop.size()];
    sum += loop[i][0] * next[1] - next[0] * loop[i][1];
  }
  return sum;
}

template <class T>
void sort_and_merge(std::vector<T>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// Visits the places where a segment crosses lines across one axis, in its own order, and then its end.
template <class Visit>
void for_each_stretch(const std::vector<double>& lines, size_t axis, const SurfacePlace& from, const SurfacePlace& to,
                      const Visit& visit) {
  const auto first = std::ranges::upper_bound(lines, std::min(from[axis], to[axis]));
  const auto last = std::ranges::lower_bound(lines, std::max(from[axis], to[axis]));
  SurfacePlace start = from;
  for (ptrdiff_t i = 0; i < last - first; ++i) {
    SurfacePlace crossing;
    crossing[axis] = from[axis] < to[axis] ? first[i] : last[-1 - i];
    crossing[1 - axis] =
        std::lerp(from[1 - axis], to[1 - axis], (crossing[axis] - from[axis]) / (to[axis] - from[axis]));
    visit(start, crossing);
    start = crossing;
  }
  visit(start, to);
}

class Trimmer {
 public:
  explicit Trimmer(const DomainGrid& grid) : grid_(grid) {}

  std::optional<TrimmedDomain> run(const std::vector<TrimLoop>& loops) {
    double largest_area = 0;
    for (const TrimLoop& loop : loops) {
      const double area = twice_the_area(loop);
      if (std::abs(area) > std::abs(largest_area)) largest_area = area;
      for (size_t i = 0; i < loop.size() && has_room(); ++i) add_segment(loop[i], loop[(i + 1) % loop.size()]);
    }
    outer_winding_ = loops.empty() || largest_area < 0 ? 1 : 0;
    domain_.is_inconsistent = largest_area < 0;
    std::ranges::stable_sort(bits_, {}, [](const LoopBit& bit) { return std::pair(bit.row, bit.column); });
    for (size_t row = 0; row + 1 < grid_[1].size(); ++row) add_row(row);
    if (!has_room()) return std::nullopt;
    make_triangles();
    return std::move(domain_);
  }

 private:
  bool has_room() const {
    return steps_ <= kMaxTrimSteps && std::max(pieces_.size(), bits_.size()) <= kMaxTrimmedPieces;
  }

  SurfacePlace pulled_in(const SurfacePlace& place) const {
    return {within(place[0], grid_[0].front(), grid_[0].back()), within(place[1], grid_[1].front(), grid_[1].back())};
  }

  // What is outside the domain goes to its edge, which changes no winding number inside.
  void add_bit(const SurfacePlace& from, const SurfacePlace& to) {
    const std::array ends{pulled_in(from), pulled_in(to)};
    if (ends[0] == ends[1]) return;
    if (ends == std::array{from, to}) domain_.cuts.push_back(ends);
    const auto cell = [&](size_t axis) {
      const auto after = std::ranges::upper_bound(grid_[axis], std::min(ends[0][axis], ends[1][axis]));
      return static_cast<size_t>(after - grid_[axis].begin()) - 1;
    };
    bits_.push_back({cell(1), cell(0), ends[0], ends[1]});
  }

  void add_segment(const SurfacePlace& from, const SurfacePlace& to) {
    for_each_stretch(grid_[1], 1, from, to, [&](const SurfacePlace& start, const SurfacePlace& end) {
      for_each_stretch(grid_[0], 0, start, end, [&](const SurfacePlace& a, const SurfacePlace& b) { add_bit(a, b); });
    });
  }

  void add_row(size_t row) {
    const std::span<const LoopBit> in_row = bits_with(bits_, &LoopBit::row, row);
    for (size_t column = 0; column + 1 < grid_[0].size() && has_room(); ++column) {
      const std::span<const LoopBit> in_cell = bits_with(in_row, &LoopBit::column, column);
      std::vector<double> levels{grid_[1][row], grid_[1][row + 1]};
      for (const LoopBit& bit : in_cell) levels.insert(levels.end(), {bit.from[1], bit.to[1]});
      sort_and_merge(levels);
      for (size_t i = 0; i + 1 < levels.size() && has_room(); ++i) {
        add_band(column, levels[i], levels[i + 1], {in_row.data(), in_cell.data() + in_cell.size()});
      }
    }
  }

  // `bits` are those of the cell, and of all to its left.
  void add_band(size_t column, double bottom, double top, std::span<const LoopBit> bits) {
    const double left = grid_[0][column];
    const double right = grid_[0][column + 1];
    steps_ += bits.size();
    int winding = outer_winding_;
    std::vector<BandSide> sides;
    for (const LoopBit& bit : bits) {
      const int change = bit.winding_above(bottom);
      if (bit.column < column) {
        winding += change;
      } else if (change != 0) {
        sides.push_back({bit.s_at(bottom), bit.s_at(top), change});
      }
    }
    std::ranges::stable_sort(sides, {}, [](const BandSide& side) { return side.at_bottom + side.at_top; });
    sides.push_back({right, right});

    const double domain_area = (grid_[0].back() - grid_[0].front()) * (grid_[1].back() - grid_[1].front());
    BandSide before{left, left};
    for (const BandSide& side : sides) {
      const BandSide after{within(side.at_bottom, before.at_bottom, right), within(side.at_top, before.at_top, right)};
      const Trapezoid piece{bottom, top, before, after};
      if (winding > 0 && piece.area() > 0) pieces_.push_back(piece);
      if ((winding < 0 || winding > 1) && piece.area() > domain_area * kNegligibleShare) domain_.is_inconsistent = true;
      winding += side.winding;
      before = after;
    }
  }

  // A piece takes in the corners of its neighbours that lie on its sides, or there would be cracks once it is bent.
  void make_triangles() {
    std::vector<SurfacePlace>& corners = domain_.corners;
    for (const Trapezoid& piece : pieces_) std::ranges::copy(piece.corners(), std::back_inserter(corners));
    sort_and_merge(corners);
    for (size_t axis = 0; axis < 2; ++axis) {
      for (uint32_t i = 0; i < corners.size(); ++i)
        lines_[axis].emplace_back(corners[i][1 - axis], corners[i][axis], i);
      std::ranges::sort(lines_[axis]);
    }

    std::vector<uint32_t> outline;
    for (const Trapezoid& piece : pieces_) {
      const std::array ends = piece.corners();
      outline.clear();
      for (size_t i = 0; i < ends.size(); ++i) add_side(ends[i], ends[(i + 1) % ends.size()], outline);
      const size_t own_count = 4 - size_t(ends[0] == ends[1]) - size_t(ends[2] == ends[3]);
      if (outline.size() == own_count) {
        for (size_t i = 2; i < own_count; ++i) domain_.triangles.push_back({outline[0], outline[i - 1], outline[i]});
        continue;
      }
      const auto middle = static_cast<uint32_t>(corners.size());
      corners.push_back({(ends[0][0] + ends[1][0] + ends[2][0] + ends[3][0]) / 4, (piece.bottom + piece.top) / 2});
      for (size_t i = 0; i < outline.size(); ++i) {
        domain_.triangles.push_back({middle, outline[i], outline[(i + 1) % outline.size()]});
      }
    }
  }

  // All its corners but the last. A slanting side is part of a loop, and has no neighbour.
  void add_side(const SurfacePlace& from, const SurfacePlace& to, std::vector<uint32_t>& outline) const {
    if (from == to) return;
    const size_t axis = from[1] == to[1] ? 0 : 1;
    auto corner = std::ranges::lower_bound(lines_[axis], OnLine(from[1 - axis], from[axis], 0));
    if (from[1 - axis] != to[1 - axis]) return outline.push_back(std::get<2>(*corner));
    for (; std::get<1>(*corner) != to[axis]; corner += from[axis] < to[axis] ? 1 : -1) {
      outline.push_back(std::get<2>(*corner));
    }
  }

  using OnLine = std::tuple<double, double, uint32_t>;  // which line, where on it, and which corner

  const DomainGrid& grid_;
  std::vector<LoopBit> bits_;
  std::vector<Trapezoid> pieces_;
  std::array<std::vector<OnLine>, 2> lines_;  // that run along s, and along t
  int outer_winding_ = 0;
  size_t steps_ = 0;
  TrimmedDomain domain_;
};

}  // namespace

std::optional<TrimmedDomain> trim(const DomainGrid& grid, const std::vector<TrimLoop>& loops) {
  return Trimmer(grid).run(loops);
}

}  // namespace glidetrace::iris
