#include "tests/contracts/subjects.h"
#include "tests/iris/random_programs.h"

namespace glidetrace {

std::vector<Subject> iris_subjects() {
  return {{"iris_vgx", iris::small_screen_header(), iris::tame_program, iris::wild_program, iris::long_program,
           Fragment::Source::kColorMap}};
}

}  // namespace glidetrace
