<?xml version="1.0"?>
<robot name="arm">
<material name="red"><color rgba="1 0 0 1"/></material>
<link name="a"><collision><geometry><plane normal="0 0 1"/></geometry></collision></link>
<link name="b"><contact><lateral_friction value="1"/><restitution value="0.1"/></contact>
<inertial><origin xyz="0 0 1" rpy="1 0 0"/><mass value="1"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial>
<visual><geometry><box size="1 2 3"/></geometry><material name="red"/></visual>
<collision><geometry><capsule radius="1" length="2"/></geometry></collision></link>
<link name="c"><collision><geometry><mesh filename="part.obj" scale="1 -1 1"/></geometry></collision></link>
<joint name="i" type="revolute"><parent link="a"/><child link="b"/><axis xyz="0 1 0"/>
<limit lower="-1" upper="1" effort="2" velocity="3"/><dynamics damping="1" friction="0"/></joint>
<joint name="j" type="continuous"><parent link="b"/><child link="c"/><mimic joint="i" multiplier="2" offset="0"/></joint>
</robot>
