foreach(part library input driver explainer surfaces)
  include(${part}.cmake OPTIONAL)
endforeach()
