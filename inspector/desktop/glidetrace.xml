<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-glidetrace">
    <comment>Glide trace</comment>
    <icon name="glidetrace"/>
    <glob pattern="*.gtrace"/>
    <magic>
      <match type="string" offset="8" value="glidetrace\r\n"/>
    </magic>
  </mime-type>
</mime-info>
