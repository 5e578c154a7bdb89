foreach(example first_call stages own_arrays)
    simpleherm_add_program(${example} ${example}.cpp)
endforeach()
