# CPack reads this before it makes a package.
if(CPACK_THALWEG_NATIVE AND NOT THALWEG_THIS_PROCESSOR_ONLY)
  message(FATAL_ERROR "This build uses every instruction of this machine's processor, so its package "
    "could crash on another. Make one with scripts/package.sh or the preset 'package'; or, for "
    "machines just like this one, pass -D THALWEG_THIS_PROCESSOR_ONLY=ON to cpack.")
endif()
