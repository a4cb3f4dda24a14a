#include "tests/contracts/subjects.h"
#include "tests/redline/random_programs.h"

namespace glidetrace {

std::vector<Subject> redline_subjects() {
  return {{"verite_v1000", redline::small_v1000_header(), redline::tame_program, redline::wild_program,
           redline::long_program, Fragment::Source::kPoint},
          {"verite_v2000", redline::small_v2000_header(), redline::tame_program, redline::wild_program,
           redline::long_program, Fragment::Source::kPoint}};
}

}  // namespace glidetrace
