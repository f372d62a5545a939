# Builds the libraries with cargo, and puts them in OUTPUT as users get them. CMakeLists.txt runs it as a script.

set(ENV{WIGNER_SONAME} "${SONAME}")
execute_process(
  COMMAND "${CARGO}" build --release --locked --package wigner-c --target-dir "${TARGET_DIR}"
    --message-format=json-render-diagnostics
  OUTPUT_VARIABLE report
  COMMAND_ERROR_IS_FATAL ANY)

# Only cargo knows where they are, since CARGO_BUILD_TARGET and its own settings move them.
function(find_built name result)
  if(NOT report MATCHES "\"([^\"]*/${name})\"")
    message(FATAL_ERROR "cargo did not build ${name}")
  endif()
  set(${result} "${CMAKE_MATCH_1}" PARENT_SCOPE)
endfunction()
find_built("${SHARED}" shared)
find_built("${STATIC}" static)

file(MAKE_DIRECTORY "${OUTPUT}")
configure_file("${shared}" "${OUTPUT}/${SONAME}" COPYONLY)
if(NOT SONAME STREQUAL SHARED)
  file(CREATE_LINK "${SONAME}" "${OUTPUT}/${SHARED}" SYMBOLIC)
endif()

if(NOT IS_ELF)
  configure_file("${static}" "${OUTPUT}/${STATIC}" COPYONLY)
elseif("${static}" IS_NEWER_THAN "${OUTPUT}/${STATIC}")
  # libgfortran refers to these weakly, and calls them once any thread function is linked. In a static
  # program they would be null unless something asks for them.
  set(needed mutex_init mutex_destroy mutex_lock mutex_trylock mutex_unlock cond_init cond_destroy cond_wait
    cond_broadcast cond_signal rwlock_init rwlock_destroy rwlock_rdlock rwlock_wrlock rwlock_unlock
    rwlock_tryrdlock rwlock_trywrlock key_create key_delete getspecific setspecific create join self once)
  list(TRANSFORM needed PREPEND "--undefined=pthread_")
  # Rust brings its own sqrt, fmod and quadruple arithmetic, which would replace the program's. So all is
  # joined into one object, in which only our own names stay visible. Its section groups are dissolved, or the
  # linker would drop them in favour of another Rust library's, whose names they can no longer see.
  set(object "${OUTPUT}/wigner.o")
  execute_process(
    COMMAND "${LINKER}" -r ${needed} --whole-archive "${static}" -o "${object}"
    COMMAND_ERROR_IS_FATAL ANY)
  execute_process(
    COMMAND "${OBJCOPY}" --wildcard "--keep-global-symbol=wigner_*" --strip-debug
      --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd "${object}"
    COMMAND_ERROR_IS_FATAL ANY)
  file(REMOVE "${OUTPUT}/${STATIC}")
  execute_process(COMMAND "${AR}" rcs "${OUTPUT}/${STATIC}" "${object}" COMMAND_ERROR_IS_FATAL ANY)
endif()
