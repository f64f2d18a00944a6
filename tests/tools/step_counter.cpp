// A Kokkos Tools library for the tests. It counts the launches, allocations and copies in the
// region "steps", and prints them as JSON at the end. A clear, and a copy within the device, count
// as launches. With THALWEG_MIRRORS=1 it also locks the
// device's memory between kernels and copies, so that the host crashes if it touches any.

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>
#include <string_view>

namespace {

struct Space {
  char name[64];
};

std::map<const char*, std::uint64_t> arrays;
std::map<std::string, std::uint64_t> counts{
    {"launches", 0},        {"allocations", 0},      {"copies_to_host", 0}, {"bytes_to_host", 0},
    {"largest_to_host", 0}, {"copies_to_device", 0}, {"bytes_to_device", 0}};
bool is_stepping = false;
int depth = 0;

void set_access(const char* first, std::uint64_t size, int access) {
  static const bool locks = std::getenv("THALWEG_MIRRORS") != nullptr;
  constexpr std::uint64_t header = 256;  // of Kokkos, which the host may read
  const auto page = static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
  const std::uint64_t skipped =
      header + page - (reinterpret_cast<std::uintptr_t>(first) + header) % page;
  if (locks && size >= skipped + page)
    mprotect(const_cast<char*>(first) + skipped, (size - skipped) / page * page, access);
}

void enter() {
  if (depth++ > 0) return;
  for (const auto& [first, size] : arrays) set_access(first, size, PROT_READ | PROT_WRITE);
}

void leave() {
  if (--depth > 0) return;
  for (const auto& [first, size] : arrays) set_access(first, size, PROT_NONE);
}

void count(const char* what, std::uint64_t amount = 1) { counts[what] += is_stepping ? amount : 0; }

bool is_on_device(const void* place) {
  const auto* byte = static_cast<const char*>(place);
  const auto after = arrays.upper_bound(byte);
  // Kokkos reports an array's address with its header, and its size without. The host's own
  // memory may begin right behind it.
  constexpr std::uint64_t header = 128;
  return after != arrays.begin() &&
         byte < std::prev(after)->first + header + std::prev(after)->second;
}

void launch() {
  if (depth == 0) count("launches");
  enter();
}

}  // namespace

extern "C" {

void kokkosp_push_profile_region(const char* name) {
  is_stepping = std::string_view(name) == "steps";
}
void kokkosp_pop_profile_region() { is_stepping = false; }

void kokkosp_begin_parallel_for(const char* /*name*/, std::uint32_t /*device*/,
                                std::uint64_t* /*id*/) {
  launch();
}
void kokkosp_begin_parallel_reduce(const char* /*name*/, std::uint32_t /*device*/,
                                   std::uint64_t* /*id*/) {
  launch();
}
void kokkosp_begin_parallel_scan(const char* /*name*/, std::uint32_t /*device*/,
                                 std::uint64_t* /*id*/) {
  launch();
}
void kokkosp_end_parallel_for(std::uint64_t /*id*/) { leave(); }
void kokkosp_end_parallel_reduce(std::uint64_t /*id*/) { leave(); }
void kokkosp_end_parallel_scan(std::uint64_t /*id*/) { leave(); }

void kokkosp_allocate_data(Space /*space*/, const char* name, const void* first,
                           std::uint64_t size) {
  if (std::string_view(name).starts_with("Kokkos::") || std::string_view(name).starts_with('['))
    return;
  arrays[static_cast<const char*>(first)] = size;
  count("allocations");
}

void kokkosp_deallocate_data(Space /*space*/, const char* /*name*/, const void* first,
                             std::uint64_t size) {
  if (arrays.erase(static_cast<const char*>(first)) > 0)
    set_access(static_cast<const char*>(first), size, PROT_READ | PROT_WRITE);
}

void kokkosp_begin_deep_copy(Space /*to_space*/, const char* /*to_name*/, const void* to,
                             Space /*from_space*/, const char* from_name, const void* from,
                             std::uint64_t size) {
  enter();
  if (is_on_device(to) && (is_on_device(from) || std::string_view(from_name) == "Scalar"))
    return count("launches", size > 0 ? 1 : 0);
  if (!is_stepping || is_on_device(to) == is_on_device(from)) return;
  count(is_on_device(to) ? "copies_to_device" : "copies_to_host");
  count(is_on_device(to) ? "bytes_to_device" : "bytes_to_host", size);
  if (!is_on_device(to)) counts["largest_to_host"] = std::max(counts["largest_to_host"], size);
}

void kokkosp_end_deep_copy() { leave(); }

void kokkosp_finalize_library() {
  std::string text;
  for (const auto& [name, value] : counts)
    text += (text.empty() ? "{\"" : ", \"") + name + "\": " + std::to_string(value);
  std::printf("counts %s}\n", text.c_str());
}
}
