<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-tilingviz">
    <comment>tilingviz document</comment>
    <sub-class-of type="application/json"/>
    <icon name="tilingviz"/>
    <glob pattern="*.tiling"/>
  </mime-type>
</mime-info>
