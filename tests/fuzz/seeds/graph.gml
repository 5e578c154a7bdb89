graph [ directed 1
node [ id 1 label "a&#39;" ]
edge [ source 1 target 2 weight 2 ] ]
