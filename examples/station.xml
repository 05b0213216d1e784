<?xml version="1.0"?>
<!-- A pumping station that must keep a reactor cool when the grid or a pipe is lost. The numbers are made up. -->
<opsa-mef>
  <define-initiating-event name="blackout" event-tree="response">
    <label>The grid is lost</label>
    <frequency><float value="0.05"/></frequency>
  </define-initiating-event>
  <define-initiating-event name="leak" event-tree="response">
    <label>A pipe breaks</label>
    <frequency><lognormal-deviate><float value="0.002"/><float value="5"/><float value="0.95"/></lognormal-deviate></frequency>
  </define-initiating-event>

  <define-event-tree name="response">
    <define-functional-event name="cooling"/>
    <define-functional-event name="spray"/>
    <define-sequence name="safe"/>
    <define-sequence name="damage"><label>The core is damaged</label></define-sequence>
    <define-sequence name="release"><label>The core is damaged, and the building fails</label></define-sequence>
    <initial-state>
      <if>
        <test-initiating-event name="blackout"/>
        <set-house-event name="grid_lost"><constant value="true"/></set-house-event>
      </if>
      <fork functional-event="cooling">
        <path state="success">
          <collect-formula><not><gate name="no_cooling"/></not></collect-formula>
          <sequence name="safe"/>
        </path>
        <path state="failure">
          <collect-formula><gate name="no_cooling"/></collect-formula>
          <fork functional-event="spray">
            <path state="success">
              <collect-formula><not><gate name="no_spray"/></not></collect-formula>
              <sequence name="damage"/>
            </path>
            <path state="failure">
              <collect-formula><gate name="no_spray"/></collect-formula>
              <sequence name="release"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>

  <define-consequence name="blackout_release"><initiating-event name="blackout"/><sequence name="release"/></define-consequence>
  <define-consequence name="leak_release"><initiating-event name="leak"/><sequence name="release"/></define-consequence>
  <define-consequence-group name="any_release">
    <consequence name="blackout_release"/>
    <consequence name="leak_release"/>
  </define-consequence-group>

  <define-fault-tree name="systems">
    <define-gate name="no_cooling">
      <label>No water reaches the core</label>
      <or>
        <gate name="no_power"/>
        <and><basic-event name="pump_a"/><or><basic-event name="pump_b"/><house-event name="b_in_repair"/></or></and>
      </or>
    </define-gate>
    <define-gate name="no_spray"><or><gate name="no_power"/><basic-event name="valve"/></or></define-gate>
    <define-gate name="no_power"><and><house-event name="grid_lost"/><basic-event name="diesel"/></and></define-gate>
    <define-house-event name="grid_lost"/>
    <define-house-event name="b_in_repair"/>
  </define-fault-tree>

  <model-data>
    <define-parameter name="pump">
      <lognormal-deviate><float value="0.01"/><float value="3"/><float value="0.95"/></lognormal-deviate>
    </define-parameter>
    <define-basic-event name="pump_a"><label>Pump A does not start</label><parameter name="pump"/></define-basic-event>
    <define-basic-event name="pump_b"><label>Pump B does not start</label><parameter name="pump"/></define-basic-event>
    <define-basic-event name="diesel"><label>The diesel does not start</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="valve">
      <label>The spray valve is stuck</label>
      <periodic-test><float value="2e-5"/><float value="2190"/><float value="2190"/><system-mission-time/></periodic-test>
    </define-basic-event>
  </model-data>
</opsa-mef>
