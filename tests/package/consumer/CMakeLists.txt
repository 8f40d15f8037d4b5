# A project that uses kinmix. WAY says how it gets it, and SOURCE is the checkout.
cmake_minimum_required(VERSION 3.18)
project(consumer CXX)

if(FIND_FIRST)
  find_package(Eigen3 REQUIRED NO_MODULE)
  find_package(Boost REQUIRED CONFIG)
endif()

if(WAY STREQUAL "package")
  find_package(kinmix 1.0 REQUIRED)
  find_package(kinmix REQUIRED)  # As when two parts of a project both ask.
elseif(WAY STREQUAL "fetch")
  include(FetchContent)
  FetchContent_Declare(kinmix GIT_REPOSITORY file://${SOURCE} GIT_TAG main)
  FetchContent_MakeAvailable(kinmix)
else()
  add_subdirectory(${SOURCE} kinmix)
endif()

add_executable(first ${PROGRAM})
target_link_libraries(first PRIVATE kinmix::kinmix)

get_target_property(options kinmix::kinmix INTERFACE_COMPILE_OPTIONS)
get_target_property(definitions kinmix::kinmix INTERFACE_COMPILE_DEFINITIONS)
if(options OR definitions OR CMAKE_BUILD_TYPE OR CMAKE_CXX_FLAGS OR CMAKE_CXX_STANDARD)
  message(FATAL_ERROR "kinmix has set flags in its parent")
endif()
if(TARGET kinmix_program OR TARGET library_test OR TARGET docs OR TARGET CLI11::CLI11 OR TARGET doctest::doctest)
  message(FATAL_ERROR "kinmix has brought more than the library")
endif()
