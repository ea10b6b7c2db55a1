<!-- Generated: the messages of both sides, from fixvenue's exchange file for NYSE. The file is an unendorsed reading of: NYSE Pillar Gateway FIX Protocol Specification 5.15. -->
<fix type="FIX" major="4" minor="2" servicepack="0">
 <header>
  <field name="BeginString" required="Y"/>
  <field name="BodyLength" required="Y"/>
  <field name="MsgType" required="Y"/>
  <field name="SenderCompID" required="Y"/>
  <field name="TargetCompID" required="Y"/>
  <field name="MsgSeqNum" required="Y"/>
  <field name="SendingTime" required="Y"/>
  <field name="PossDupFlag" required="N"/>
  <field name="PossResend" required="N"/>
  <field name="OrigSendingTime" required="N"/>
  <field name="OnBehalfOfCompID" required="N"/>
  <field name="OnBehalfOfSubID" required="N"/>
  <field name="SenderSubID" required="N"/>
  <field name="TargetSubID" required="N"/>
  <field name="DeliverToCompID" required="N"/>
 </header>
 <messages>
  <message name="Logon" msgtype="A" msgcat="admin">
   <field name="EncryptMethod" required="Y"/>
   <field name="HeartBtInt" required="Y"/>
   <field name="ResetSeqNumFlag" required="N"/>
   <field name="RawDataLength" required="N"/>
   <field name="RawData" required="N"/>
   <field name="Username" required="Y"/>
   <field name="Password" required="N"/>
   <field name="NextExpectedMsgSeqNum" required="N"/>
   <field name="SessionStatus" required="N"/>
  </message>
  <message name="Heartbeat" msgtype="0" msgcat="admin">
   <field name="TestReqID" required="N"/>
  </message>
  <message name="TestRequest" msgtype="1" msgcat="admin">
   <field name="TestReqID" required="Y"/>
  </message>
  <message name="ResendRequest" msgtype="2" msgcat="admin">
   <field name="BeginSeqNo" required="Y"/>
   <field name="EndSeqNo" required="Y"/>
  </message>
  <message name="Reject" msgtype="3" msgcat="admin">
   <field name="RefSeqNum" required="Y"/>
   <field name="RefTagID" required="N"/>
   <field name="RefMsgType" required="N"/>
   <field name="SessionRejectReason" required="N"/>
   <field name="Text" required="N"/>
   <field name="NextExpectedMsgSeqNum" required="N"/>
  </message>
  <message name="SequenceReset" msgtype="4" msgcat="admin">
   <field name="GapFillFlag" required="N"/>
   <field name="NewSeqNo" required="Y"/>
  </message>
  <message name="Logout" msgtype="5" msgcat="admin">
   <field name="Text" required="N"/>
   <field name="SessionStatus" required="N"/>
   <field name="NextExpectedMsgSeqNum" required="N"/>
  </message>
  <message name="NewOrderSingle" msgtype="D" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="Price" required="N"/>
   <field name="TimeInForce" required="Y"/>
   <group name="NoTradingSessions" required="Y">
    <field name="TradingSessionID" required="Y"/>
   </group>
   <field name="Account" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="SelfTradeType" required="N"/>
   <field name="SubIDIndicator" required="N"/>
   <field name="RoutingInst" required="N"/>
   <field name="ExtendedExecInst" required="N"/>
   <field name="AttributedQuote" required="N"/>
   <field name="ProactiveIfLocked" required="N"/>
   <field name="CancelInsteadOfReprice" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="Text" required="N"/>
   <field name="OrderCapacity" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="LocateBroker" required="N"/>
   <field name="OffsetPrice" required="N"/>
   <field name="SettlmntTyp" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="SpecialOrdType" required="N"/>
   <field name="IntroducingBadgeID" required="N"/>
   <field name="ParentFirmClOrdID" required="N"/>
   <field name="ParentFirmMPID" required="N"/>
   <field name="InterestType" required="N"/>
   <field name="RouteToBroker" required="N"/>
   <field name="BrokerOMSID" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="EffectiveTime" required="N"/>
   <field name="ParticipationRate" required="N"/>
   <field name="TargetStrategy" required="N"/>
   <field name="Rule10b18" required="N"/>
   <field name="AuctionEligible" required="N"/>
   <field name="MinParticipationRate" required="N"/>
   <field name="MaxParticipationRate" required="N"/>
   <field name="WouldPrice" required="N"/>
   <field name="RoutingStrategy" required="N"/>
  </message>
  <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="Price" required="N"/>
   <field name="TimeInForce" required="Y"/>
   <group name="NoTradingSessions" required="Y">
    <field name="TradingSessionID" required="Y"/>
   </group>
   <field name="Account" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="SelfTradeType" required="N"/>
   <field name="SubIDIndicator" required="N"/>
   <field name="RoutingInst" required="N"/>
   <field name="ExtendedExecInst" required="N"/>
   <field name="AttributedQuote" required="N"/>
   <field name="ProactiveIfLocked" required="N"/>
   <field name="CancelInsteadOfReprice" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="Text" required="N"/>
   <field name="OrderCapacity" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="LocateBroker" required="N"/>
   <field name="OffsetPrice" required="N"/>
   <field name="SettlmntTyp" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="SpecialOrdType" required="N"/>
   <field name="IntroducingBadgeID" required="N"/>
   <field name="ParentFirmClOrdID" required="N"/>
   <field name="ParentFirmMPID" required="N"/>
   <field name="InterestType" required="N"/>
   <field name="RouteToBroker" required="N"/>
   <field name="BrokerOMSID" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="EffectiveTime" required="N"/>
   <field name="ParticipationRate" required="N"/>
   <field name="TargetStrategy" required="N"/>
   <field name="Rule10b18" required="N"/>
   <field name="AuctionEligible" required="N"/>
   <field name="MinParticipationRate" required="N"/>
   <field name="MaxParticipationRate" required="N"/>
   <field name="WouldPrice" required="N"/>
   <field name="RoutingStrategy" required="N"/>
   <field name="OrigClOrdID" required="Y"/>
  </message>
  <message name="OrderCancelRequest" msgtype="F" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="OrigClOrdID" required="N"/>
   <field name="OrderID" required="N"/>
   <field name="Side" required="N"/>
   <field name="Symbol" required="N"/>
   <field name="SymbolSfx" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="RouteToBroker" required="N"/>
  </message>
  <message name="ExecutionReport" msgtype="8" msgcat="app">
   <field name="OrderID" required="N"/>
   <field name="ClOrdID" required="Y"/>
   <field name="OrigClOrdID" required="N"/>
   <field name="ExecID" required="Y"/>
   <field name="ExecRefID" required="N"/>
   <field name="ExecTransType" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="Price" required="N"/>
   <field name="LastShares" required="N"/>
   <field name="LastPx" required="N"/>
   <field name="CumQty" required="N"/>
   <field name="LeavesQty" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="NanosecondTransactTime" required="Y"/>
   <field name="NanosecondSendingTime" required="Y"/>
   <field name="FlowIndicator" required="Y"/>
   <field name="DealID" required="N"/>
   <field name="LiquidityIndicator" required="N"/>
   <field name="WorkingPrice" required="N"/>
   <field name="WorkingAwayFromDisplay" required="N"/>
   <field name="UnsolicitedAckType" required="N"/>
   <field name="OrdType" required="Y"/>
   <field name="TimeInForce" required="Y"/>
   <group name="NoTradingSessions" required="Y">
    <field name="TradingSessionID" required="Y"/>
   </group>
   <field name="Account" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="SelfTradeType" required="N"/>
   <field name="SubIDIndicator" required="N"/>
   <field name="RoutingInst" required="N"/>
   <field name="ExtendedExecInst" required="N"/>
   <field name="AttributedQuote" required="N"/>
   <field name="ProactiveIfLocked" required="N"/>
   <field name="CancelInsteadOfReprice" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="Text" required="N"/>
   <field name="ExecType" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="Side" required="Y"/>
   <field name="OrderCapacity" required="Y"/>
   <field name="LocateReqd" required="N"/>
   <field name="LocateBroker" required="N"/>
   <field name="OffsetPrice" required="N"/>
   <field name="LastMkt" required="N"/>
   <field name="ParticipantType" required="N"/>
  </message>
  <message name="OrderCancelReject" msgtype="9" msgcat="app">
   <field name="OrderID" required="Y"/>
   <field name="ClOrdID" required="Y"/>
   <field name="OrigClOrdID" required="N"/>
   <field name="OrdStatus" required="Y"/>
   <field name="CxlRejResponseTo" required="Y"/>
   <field name="Text" required="N"/>
   <field name="TransactTime" required="N"/>
   <field name="NanosecondTransactTime" required="Y"/>
   <field name="NanosecondSendingTime" required="Y"/>
  </message>
 </messages>
 <trailer>
  <field name="CheckSum" required="Y"/>
 </trailer>
 <components/>
 <fields>
  <field number="1" name="Account" type="STRING"/>
  <field number="7" name="BeginSeqNo" type="INT"/>
  <field number="8" name="BeginString" type="STRING"/>
  <field number="9" name="BodyLength" type="INT"/>
  <field number="10" name="CheckSum" type="STRING"/>
  <field number="11" name="ClOrdID" type="STRING"/>
  <field number="14" name="CumQty" type="QTY"/>
  <field number="16" name="EndSeqNo" type="INT"/>
  <field number="17" name="ExecID" type="STRING"/>
  <field number="18" name="ExecInst" type="CHAR">
   <value enum="f" description="INTERMARKET_SWEEP"/>
   <value enum="M" description="MIDPOINT_LIQUIDITY"/>
   <value enum="N" description="NON_DISPLAYED"/>
   <value enum="y" description="TRADE_AT_SWEEP"/>
   <value enum="L" description="LAST_SALE_PEG"/>
   <value enum="d" description="d"/>
   <value enum="B" description="B"/>
   <value enum="E" description="E"/>
   <value enum="F" description="F"/>
   <value enum="G" description="G"/>
   <value enum="R" description="R"/>
   <value enum="P" description="P"/>
  </field>
  <field number="19" name="ExecRefID" type="STRING"/>
  <field number="20" name="ExecTransType" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="CANCEL"/>
   <value enum="2" description="CORRECT"/>
   <value enum="3" description="STATUS"/>
  </field>
  <field number="30" name="LastMkt" type="EXCHANGE"/>
  <field number="31" name="LastPx" type="PRICE"/>
  <field number="32" name="LastShares" type="QTY"/>
  <field number="34" name="MsgSeqNum" type="INT"/>
  <field number="35" name="MsgType" type="STRING">
   <value enum="0" description="HEARTBEAT"/>
   <value enum="1" description="TESTREQUEST"/>
   <value enum="2" description="RESENDREQUEST"/>
   <value enum="3" description="REJECT"/>
   <value enum="4" description="SEQUENCERESET"/>
   <value enum="5" description="LOGOUT"/>
   <value enum="8" description="EXECUTIONREPORT"/>
   <value enum="9" description="ORDERCANCELREJECT"/>
   <value enum="A" description="LOGON"/>
   <value enum="D" description="NEWORDERSINGLE"/>
   <value enum="G" description="ORDERCANCELREPLACEREQUEST"/>
   <value enum="F" description="ORDERCANCELREQUEST"/>
  </field>
  <field number="36" name="NewSeqNo" type="INT"/>
  <field number="37" name="OrderID" type="STRING"/>
  <field number="38" name="OrderQty" type="QTY"/>
  <field number="39" name="OrdStatus" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="PARTIALLY_FILLED"/>
   <value enum="2" description="FILLED"/>
   <value enum="3" description="DONE_FOR_DAY"/>
   <value enum="4" description="CANCELED"/>
   <value enum="5" description="REPLACED"/>
   <value enum="6" description="PENDING_CANCEL"/>
   <value enum="8" description="REJECTED"/>
   <value enum="E" description="PENDING_REPLACE"/>
   <value enum="M" description="PENDING_MODIFY"/>
   <value enum="C" description="BILLABLE_CANCEL"/>
  </field>
  <field number="40" name="OrdType" type="CHAR">
   <value enum="1" description="MARKET"/>
   <value enum="2" description="LIMIT"/>
   <value enum="7" description="INSIDE_LIMIT"/>
   <value enum="9" description="AUTO_MATCH_LIMIT"/>
   <value enum="P" description="PEGGED"/>
  </field>
  <field number="41" name="OrigClOrdID" type="STRING"/>
  <field number="43" name="PossDupFlag" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="44" name="Price" type="PRICE"/>
  <field number="45" name="RefSeqNum" type="INT"/>
  <field number="49" name="SenderCompID" type="STRING"/>
  <field number="50" name="SenderSubID" type="STRING"/>
  <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
  <field number="54" name="Side" type="CHAR">
   <value enum="1" description="BUY"/>
   <value enum="2" description="SELL"/>
   <value enum="5" description="SELL_SHORT"/>
   <value enum="6" description="SELL_SHORT_EXEMPT"/>
   <value enum="8" description="CROSS"/>
   <value enum="9" description="CROSS_SHORT"/>
   <value enum="A" description="A"/>
  </field>
  <field number="55" name="Symbol" type="STRING"/>
  <field number="56" name="TargetCompID" type="STRING"/>
  <field number="57" name="TargetSubID" type="STRING"/>
  <field number="58" name="Text" type="STRING"/>
  <field number="59" name="TimeInForce" type="CHAR">
   <value enum="0" description="DAY"/>
   <value enum="1" description="GOOD_TILL_CANCEL"/>
   <value enum="2" description="AT_THE_OPENING"/>
   <value enum="3" description="IMMEDIATE_OR_CANCEL"/>
   <value enum="4" description="FILL_OR_KILL"/>
   <value enum="5" description="GOOD_TILL_CROSSING"/>
   <value enum="6" description="GOOD_TILL_DATE"/>
   <value enum="7" description="AT_THE_CLOSE"/>
  </field>
  <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
  <field number="63" name="SettlmntTyp" type="CHAR">
   <value enum="0" description="REGULAR"/>
   <value enum="1" description="CASH"/>
   <value enum="2" description="NEXT_DAY"/>
   <value enum="3" description="T_PLUS_2"/>
   <value enum="4" description="T_PLUS_3"/>
   <value enum="5" description="T_PLUS_4"/>
   <value enum="6" description="FUTURE"/>
   <value enum="7" description="WHEN_ISSUED"/>
   <value enum="8" description="SELLERS_OPTION"/>
   <value enum="9" description="T_PLUS_5"/>
  </field>
  <field number="65" name="SymbolSfx" type="STRING"/>
  <field number="95" name="RawDataLength" type="LENGTH"/>
  <field number="96" name="RawData" type="DATA"/>
  <field number="97" name="PossResend" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="98" name="EncryptMethod" type="INT">
   <value enum="0" description="NONE"/>
   <value enum="1" description="PKCS"/>
   <value enum="2" description="DES"/>
   <value enum="3" description="PKCS_DES"/>
   <value enum="4" description="PGP_DES"/>
   <value enum="5" description="PGP_DES_MD5"/>
   <value enum="6" description="PEM_DES_MD5"/>
  </field>
  <field number="108" name="HeartBtInt" type="INT"/>
  <field number="109" name="ClientID" type="STRING"/>
  <field number="110" name="MinQty" type="QTY"/>
  <field number="111" name="MaxFloor" type="QTY"/>
  <field number="112" name="TestReqID" type="STRING"/>
  <field number="114" name="LocateReqd" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="115" name="OnBehalfOfCompID" type="STRING"/>
  <field number="116" name="OnBehalfOfSubID" type="STRING"/>
  <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP"/>
  <field number="123" name="GapFillFlag" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="126" name="ExpireTime" type="UTCTIMESTAMP"/>
  <field number="128" name="DeliverToCompID" type="STRING"/>
  <field number="141" name="ResetSeqNumFlag" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="150" name="ExecType" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="PARTIAL_FILL"/>
   <value enum="2" description="FILL"/>
   <value enum="3" description="DONE_FOR_DAY"/>
   <value enum="4" description="CANCELED"/>
   <value enum="5" description="REPLACE"/>
   <value enum="6" description="PENDING_CANCEL"/>
   <value enum="8" description="REJECTED"/>
   <value enum="E" description="PENDING_REPLACE"/>
   <value enum="M" description="PENDING_MODIFY"/>
   <value enum="C" description="BILLABLE_CANCEL"/>
  </field>
  <field number="151" name="LeavesQty" type="QTY"/>
  <field number="168" name="EffectiveTime" type="UTCTIMESTAMP"/>
  <field number="336" name="TradingSessionID" type="CHAR">
   <value enum="1" description="EARLY"/>
   <value enum="2" description="CORE"/>
   <value enum="3" description="LATE"/>
   <value enum="4" description="EARLY_AND_CORE"/>
   <value enum="5" description="CORE_AND_LATE"/>
   <value enum="6" description="EARLY_CORE_AND_LATE"/>
  </field>
  <field number="371" name="RefTagID" type="INT"/>
  <field number="372" name="RefMsgType" type="STRING"/>
  <field number="373" name="SessionRejectReason" type="INT">
   <value enum="0" description="INVALID_TAG_NUMBER"/>
   <value enum="1" description="REQUIRED_TAG_MISSING"/>
   <value enum="2" description="TAG_NOT_DEFINED_FOR_THIS_MESSAGE_TYPE"/>
   <value enum="3" description="UNDEFINED_TAG"/>
   <value enum="4" description="TAG_SPECIFIED_WITHOUT_A_VALUE"/>
   <value enum="5" description="VALUE_IS_INCORRECT"/>
   <value enum="6" description="INCORRECT_DATA_FORMAT_FOR_VALUE"/>
   <value enum="7" description="DECRYPTION_PROBLEM"/>
   <value enum="8" description="SIGNATURE_PROBLEM"/>
   <value enum="9" description="COMPID_PROBLEM"/>
   <value enum="10" description="SENDINGTIME_ACCURACY_PROBLEM"/>
   <value enum="11" description="INVALID_MSGTYPE"/>
   <value enum="13" description="TAG_APPEARS_MORE_THAN_ONCE"/>
   <value enum="14" description="TAG_OUT_OF_ORDER"/>
   <value enum="15" description="GROUP_FIELDS_OUT_OF_ORDER"/>
   <value enum="99" description="OTHER"/>
  </field>
  <field number="386" name="NoTradingSessions" type="NUMINGROUP">
   <value enum="1" description="1"/>
  </field>
  <field number="434" name="CxlRejResponseTo" type="CHAR">
   <value enum="1" description="ORDER_CANCEL_REQUEST"/>
   <value enum="2" description="ORDER_CANCEL_REPLACE_REQUEST"/>
  </field>
  <field number="528" name="OrderCapacity" type="CHAR">
   <value enum="A" description="AGENCY"/>
   <value enum="P" description="PRINCIPAL"/>
   <value enum="R" description="RISKLESS_PRINCIPAL"/>
   <value enum="Q" description="ERROR_ACCOUNT"/>
  </field>
  <field number="553" name="Username" type="STRING"/>
  <field number="554" name="Password" type="STRING"/>
  <field number="789" name="NextExpectedMsgSeqNum" type="INT"/>
  <field number="849" name="ParticipationRate" type="PRICE"/>
  <field number="1409" name="SessionStatus" type="INT">
   <value enum="0" description="ACTIVE"/>
   <value enum="4" description="LOGOUT_COMPLETE"/>
   <value enum="5" description="INVALID_USERNAME_OR_PASSWORD"/>
  </field>
  <field number="5700" name="LocateBroker" type="STRING"/>
  <field number="7928" name="SelfTradeType" type="CHAR">
   <value enum="0" description="SESSION_DEFAULT"/>
   <value enum="T" description="NO_PREVENTION"/>
   <value enum="N" description="CANCEL_NEWEST"/>
   <value enum="O" description="CANCEL_OLDEST"/>
   <value enum="C" description="CANCEL_BOTH"/>
   <value enum="D" description="CANCEL_DECREMENT"/>
  </field>
  <field number="9202" name="SpecialOrdType" type="CHAR"/>
  <field number="9303" name="RoutingInst" type="CHAR">
   <value enum="1" description="1"/>
   <value enum="2" description="2"/>
   <value enum="3" description="3"/>
   <value enum="8" description="MINIMUM_FILL"/>
   <value enum="N" description="NON_ROUTABLE"/>
   <value enum="R" description="ROUTABLE"/>
   <value enum="A" description="ROUTE_TO_ATS"/>
   <value enum="E" description="ROUTE_TO_ALGO"/>
   <value enum="D" description="D"/>
   <value enum="S" description="S"/>
  </field>
  <field number="9403" name="OffsetPrice" type="PRICE"/>
  <field number="9416" name="ExtendedExecInst" type="CHAR">
   <value enum="2" description="NO_ROUTE_TO_IOI"/>
   <value enum="4" description="RETAIL_TYPE1"/>
   <value enum="5" description="5"/>
   <value enum="7" description="RETAIL_PROVIDER"/>
   <value enum="8" description="IMBALANCE_OFFSET"/>
   <value enum="9" description="9"/>
   <value enum="A" description="ADD_LIQUIDITY_ONLY"/>
   <value enum="I" description="ISSUER_DIRECT_OFFERING"/>
   <value enum="L" description="L"/>
   <value enum="M" description="M"/>
   <value enum="C" description="C"/>
   <value enum="D" description="D"/>
  </field>
  <field number="9448" name="IntroducingBadgeID" type="INT"/>
  <field number="9451" name="ParentFirmClOrdID" type="STRING"/>
  <field number="9453" name="ParentFirmMPID" type="STRING"/>
  <field number="9478" name="InterestType" type="CHAR"/>
  <field number="9483" name="DealID" type="STRING"/>
  <field number="9730" name="LiquidityIndicator" type="STRING"/>
  <field number="20001" name="AttributedQuote" type="CHAR">
   <value enum="0" description="NOT_ATTRIBUTED"/>
   <value enum="1" description="1"/>
   <value enum="2" description="2"/>
   <value enum="3" description="3"/>
  </field>
  <field number="20002" name="ProactiveIfLocked" type="CHAR">
   <value enum="0" description="NO"/>
   <value enum="1" description="ROUTE_IF_LOCKED"/>
   <value enum="2" description="TRADE_IF_LOCKED"/>
  </field>
  <field number="20003" name="CancelInsteadOfReprice" type="CHAR">
   <value enum="0" description="DEFAULT"/>
   <value enum="1" description="1"/>
   <value enum="3" description="CANCEL"/>
  </field>
  <field number="20004" name="WorkingPrice" type="PRICE"/>
  <field number="20005" name="FlowIndicator" type="CHAR">
   <value enum="0" description="NOT_THROTTLED"/>
   <value enum="1" description="THROTTLED"/>
  </field>
  <field number="20006" name="WorkingAwayFromDisplay" type="CHAR">
   <value enum="0" description="SAME"/>
   <value enum="1" description="DIFFERENT"/>
  </field>
  <field number="20007" name="UnsolicitedAckType" type="CHAR">
   <value enum="2" description="RESERVE_REPLENISHMENT"/>
  </field>
  <field number="20008" name="ParticipantType" type="CHAR">
   <value enum="1" description="CUSTOMER"/>
   <value enum="4" description="SUPPLEMENTAL_LIQUIDITY_PROVIDER"/>
  </field>
  <field number="20009" name="NanosecondSendingTime" type="STRING"/>
  <field number="20010" name="NanosecondTransactTime" type="STRING"/>
  <field number="20011" name="RouteToBroker" type="CHAR"/>
  <field number="20012" name="BrokerOMSID" type="STRING"/>
  <field number="20013" name="SubIDIndicator" type="CHAR">
   <value enum="0" description="USE_SUB_ID"/>
   <value enum="1" description="IGNORE_SUB_ID"/>
  </field>
  <field number="20046" name="TargetStrategy" type="STRING"/>
  <field number="20047" name="Rule10b18" type="CHAR"/>
  <field number="20048" name="AuctionEligible" type="CHAR"/>
  <field number="20049" name="MinParticipationRate" type="PRICE"/>
  <field number="20050" name="MaxParticipationRate" type="PRICE"/>
  <field number="20051" name="WouldPrice" type="PRICE"/>
  <field number="20052" name="RoutingStrategy" type="INT"/>
 </fields>
</fix>
