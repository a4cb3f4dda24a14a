#include "interceptor/hooks/loaded_object.h"

#include "format/base/bytes.h"

namespace glidetrace::hooks {
namespace {

ElfW(Dyn) * find_entry(const link_map& object, int tag) {
  for (ElfW(Dyn)* entry = object.l_ld; entry != nullptr && entry->d_tag != DT_NULL; ++entry) {
    if (entry->d_tag == tag) return entry;
  }
  return nullptr;
}

uintptr_t entry_value(const link_map& object, int tag) {
  const ElfW(Dyn)* entry = find_entry(object, tag);
  return entry != nullptr ? entry->d_un.d_val : 0;
}

// The loader adds the object's address to the section's pointers if it can write there.
bool has_writable_entries(const link_map& object) {
  return object.l_addr != 0 && entry_value(object, DT_STRTAB) >= object.l_addr;
}

template <class T>
const T* table(const link_map& object, int tag) {
  return std::bit_cast<const T*>(entry_value(object, tag) + (has_writable_entries(object) ? 0 : object.l_addr));
}

}  // namespace

bool needs_static_tls(const link_map& object) { return (entry_value(object, DT_FLAGS) & DF_STATIC_TLS) != 0; }

uintptr_t own_definition(const link_map& object, std::string_view name) {
  const size_t step = entry_value(object, DT_PLTREL) == DT_RELA ? sizeof(ElfW(Rela)) : sizeof(ElfW(Rel));
  const size_t size = entry_value(object, DT_PLTRELSZ);
  const auto* symbols = table<ElfW(Sym)>(object, DT_SYMTAB);
  const auto* names = table<char>(object, DT_STRTAB);
  const auto* relocations = table<std::byte>(object, DT_JMPREL);
  for (size_t offset = 0; offset < size; offset += step) {
    const uint64_t info = load<ElfW(Rel)>(relocations + offset).r_info;
    const ElfW(Sym)& symbol = symbols[sizeof(uintptr_t) == 4 ? ELF32_R_SYM(info) : ELF64_R_SYM(info)];
    if (symbol.st_shndx != SHN_UNDEF && ELF32_ST_TYPE(symbol.st_info) == STT_FUNC && name == names + symbol.st_name)
      return object.l_addr + symbol.st_value;
  }
  return 0;
}

void forget_soname(const link_map& object) {
  ElfW(Dyn)* soname = find_entry(object, DT_SONAME);
  if (soname != nullptr && has_writable_entries(object)) soname->d_un.d_val = 0;  // The first string is empty.
}

}  // namespace glidetrace::hooks
