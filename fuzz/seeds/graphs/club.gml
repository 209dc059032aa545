graph [
  directed 1
  node [ id 0 label "&#233;" x 1 y 2 ]
  node [ id 1 label "b" x 3 y 4 ]
  edge [ source 0 target 1 weight 0.5 ]
]
