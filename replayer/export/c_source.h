// The parts of a C program that makes a list of calls, whatever their API.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "format/base/bytes.h"

namespace glidetrace {

// These need math.h.
std::string c_float(float value);
std::string c_double(double value);

class CSource {
 public:
  // Defines a constant, and returns its name. Empty if that is no single name.
  std::string symbol(std::string_view name, uint32_t value);
  void declare(std::string declaration) { declarations_.insert(std::move(declaration)); }
  // Defines an array, and returns its name. It holds words, which keeps it aligned: `lead` zeros, the bytes, and zeros
  // up to at least `size` bytes.
  std::string array(Bytes bytes, size_t lead = 0, size_t size = 0);
  void add(std::string statement) { statements_.push_back(std::move(statement)); }
  void comment(std::string_view text);

  // All that follows the includes and the types. `helpers` come after the declarations. Once main() has made the calls
  // it waits for Enter, and then runs `last_statement`.
  std::string text(std::string_view helpers, std::string_view last_statement) const;

 private:
  std::map<std::string, uint32_t> symbols_;
  std::set<std::string> declarations_;
  std::string arrays_;
  size_t array_count_ = 0;
  std::vector<std::string> statements_;
};

}  // namespace glidetrace
