<?xml version="1.0"?>
<!-- Cooling is lost if the tank leaks, or if two of three pumps stop.
     Pumps A and B share a power line; pump C has a generator as well. -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no_cooling">
      <or>
        <basic-event name="tank"/>
        <atleast min="2"><gate name="a_stops"/><gate name="b_stops"/><gate name="c_stops"/></atleast>
      </or>
    </define-gate>
    <define-gate name="a_stops"><or><basic-event name="pump_a"/><basic-event name="power"/></or></define-gate>
    <define-gate name="b_stops"><or><basic-event name="pump_b"/><basic-event name="power"/></or></define-gate>
    <define-gate name="c_stops">
      <or>
        <basic-event name="pump_c"/>
        <and><basic-event name="power"/><basic-event name="generator"/></and>
      </or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="tank"><float value="0.0001"/></define-basic-event>
    <define-basic-event name="pump_a"><float value="0.02"/></define-basic-event>
    <define-basic-event name="pump_b"><float value="0.02"/></define-basic-event>
    <define-basic-event name="pump_c"><float value="0.03"/></define-basic-event>
    <define-basic-event name="power"><float value="0.005"/></define-basic-event>
    <define-basic-event name="generator"><float value="0.1"/></define-basic-event>
  </model-data>
</opsa-mef>
