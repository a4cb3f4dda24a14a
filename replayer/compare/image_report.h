#pragma once

#include "replayer/compare/image_diff.h"
#include "replayer/output/output_file.h"

namespace glidetrace {

// "2 of 120 pictures differ".
std::string summarize(const ImageComparison& comparison);

// One HTML page that holds its pictures, and has no script.
void write_image_report(OutputFile& file, std::string_view name_a, std::string_view name_b,
                        const ImageComparison& comparison, const Criteria& criteria);

}  // namespace glidetrace
