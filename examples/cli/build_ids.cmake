# Writes the source file OUTPUT with the GNU build IDs of the programs AVX2 and AVX512, for vector_code.hpp.
foreach(kind AVX2 AVX512)
  set(id_${kind} "")
  if(${kind})
    file(READ "${${kind}}" head LIMIT 4096 HEX)
    string(REPEAT "." 40 digits)
    # The note's header: a name of 4 bytes, an ID of 20, the type 3, and "GNU".
    if(NOT head MATCHES "040000001400000003000000474e5500(${digits})")
      message(FATAL_ERROR "${${kind}} has no build ID")
    endif()
    string(REGEX REPLACE "(..)" "\\\\x\\1" id_${kind} "${CMAKE_MATCH_1}")
  endif()
endforeach()
file(WRITE "${OUTPUT}" "#include <string_view>
using namespace std::string_view_literals;
namespace cli {
extern const std::string_view avx2_build_id = \"${id_AVX2}\"sv;
extern const std::string_view avx512_build_id = \"${id_AVX512}\"sv;
}
")
