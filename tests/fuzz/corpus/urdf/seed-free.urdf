<robot><link name="a"/><link name="b"/><link name="c"><visual><geometry><sphere radius="1"/></geometry></visual></link>
<joint name="i" type="floating"><parent link="a"/><child link="b"/></joint>
<joint name="j" type="planar"><parent link="a"/><child link="c"/><axis xyz="0 0 1"/></joint></robot>
