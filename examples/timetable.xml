<!-- Five exams in three slots, with a rule too many. No solution: try psolve explain. -->
<instance format="XCSP3" type="CSP">
  <variables>
    <var id="algebra"> 1..3 </var>
    <var id="biology"> 1..3 </var>
    <var id="chemistry"> 1..3 </var>
    <var id="drama"> 1..3 </var>
    <var id="economics"> 1..3 </var>
  </variables>
  <constraints>
    <allDifferent id="shared_students"> algebra biology chemistry </allDifferent>
    <intension id="one_hall"> ne(drama,economics) </intension>
    <intension id="lab_opens_late"> ge(biology,2) </intension>
    <intension id="rehearsal_first"> gt(drama,1) </intension>
    <intension id="marking_order"> lt(chemistry,algebra) </intension>
    <intension id="same_examiner"> ne(economics,algebra) </intension>
    <intension id="stage_after_lab"> eq(chemistry,drama) </intension>
  </constraints>
</instance>
