add_test(NAME layout COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/includes.sh ${PROJECT_SOURCE_DIR})

# The check must itself be able to fail.
add_test(NAME layout_sees_faults COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/faults.sh)
