#include "interceptor/hooks/elf_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace glidetrace::hooks {

template <class T>
T ElfFile::element(uint64_t table, uint64_t index) const {
  if (table > bytes_.size() || index >= (bytes_.size() - table) / sizeof(T)) return {};
  return load<T>(&bytes_[table + index * sizeof(T)]);
}

ElfFile::ElfFile(const char* path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return;
  struct stat status {};
  const size_t size = fstat(file, &status) == 0 ? status.st_size : 0;
  auto* memory = static_cast<std::byte*>(mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file, 0));
  close(file);
  if (memory == MAP_FAILED) return;
  bytes_ = {memory, size};
  const auto header = element<ElfW(Ehdr)>(0, 0);
  constexpr int kOwnClass = sizeof(uintptr_t) == 4 ? ELFCLASS32 : ELFCLASS64;
  if (std::memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_ident[EI_CLASS] == kOwnClass) header_ = header;
}

ElfFile::~ElfFile() {
  if (!bytes_.empty()) munmap(bytes_.data(), bytes_.size());
}

bool ElfFile::is_loadable() const { return header_.e_type == ET_DYN; }

bool ElfFile::exports(std::string_view name) const {
  for (size_t section = 0; section < header_.e_shnum; ++section) {
    const auto symbols = element<ElfW(Shdr)>(header_.e_shoff, section);
    if (symbols.sh_type != SHT_DYNSYM || symbols.sh_size > bytes_.size()) continue;
    const uint64_t names = element<ElfW(Shdr)>(header_.e_shoff, symbols.sh_link).sh_offset;
    for (size_t number = 0; number < symbols.sh_size / sizeof(ElfW(Sym)); ++number) {
      const auto symbol = element<ElfW(Sym)>(symbols.sh_offset, number);
      const auto letter = [&](size_t index) { return element<char>(names + symbol.st_name, index); };
      size_t same = 0;
      while (same < name.size() && letter(same) == name[same]) ++same;
      if (same == name.size() && letter(same) == 0 && symbol.st_shndx != SHN_UNDEF) return true;
    }
  }
  return false;
}

size_t ElfFile::thread_local_bytes() const {
  for (size_t number = 0; number < header_.e_phnum; ++number) {
    const auto segment = element<ElfW(Phdr)>(header_.e_phoff, number);
    if (segment.p_type == PT_TLS) return segment.p_memsz + segment.p_align;
  }
  return 0;
}

}  // namespace glidetrace::hooks
