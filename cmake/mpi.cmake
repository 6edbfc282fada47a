# Only cluster.c knows about MPI, so turning the option on in a built tree compiles one file.
if(ADVERSARY_MPI)
  find_package(MPI REQUIRED COMPONENTS C)
  list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE mpi_includes)
  set_source_files_properties(src/core/cluster.c PROPERTIES
                              COMPILE_DEFINITIONS ADVERSARY_MPI COMPILE_OPTIONS "${mpi_includes}")
  target_link_libraries(engine PUBLIC ${MPI_C_LIBRARIES})
endif()
