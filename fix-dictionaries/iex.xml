<!-- Generated: the messages of both sides, from fixvenue's exchange file for IEX. The file is an unendorsed reading of: Investors Exchange FIX Specification 2.91 of 18 November 2022. -->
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
  <field name="DeliverToCompID" required="N"/>
 </header>
 <messages>
  <message name="Logon" msgtype="A" msgcat="admin">
   <field name="EncryptMethod" required="Y"/>
   <field name="HeartBtInt" required="Y"/>
   <field name="ResetSeqNumFlag" required="N"/>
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
  </message>
  <message name="SequenceReset" msgtype="4" msgcat="admin">
   <field name="GapFillFlag" required="N"/>
   <field name="NewSeqNo" required="Y"/>
  </message>
  <message name="Logout" msgtype="5" msgcat="admin">
   <field name="Text" required="N"/>
  </message>
  <message name="NewOrderSingle" msgtype="D" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="ExecInst" required="Y"/>
   <field name="HandlInst" required="N"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="Price" required="N"/>
   <field name="OrderCapacity" required="N"/>
   <field name="Side" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="TimeInForce" required="Y"/>
   <field name="TransactTime" required="Y"/>
   <field name="Account" required="N"/>
   <field name="Text" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="PegDifference" required="N"/>
   <field name="AIQID" required="N"/>
   <field name="DisplayRange" required="N"/>
   <field name="InvestorID" required="N"/>
   <field name="ExtendedExecInst" required="N"/>
   <field name="MinQtyInstruction" required="N"/>
  </message>
  <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="ExecInst" required="Y"/>
   <field name="HandlInst" required="N"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="Price" required="N"/>
   <field name="OrderCapacity" required="N"/>
   <field name="Side" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="TimeInForce" required="Y"/>
   <field name="TransactTime" required="Y"/>
   <field name="Account" required="N"/>
   <field name="Text" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="PegDifference" required="N"/>
   <field name="AIQID" required="N"/>
   <field name="DisplayRange" required="N"/>
   <field name="InvestorID" required="N"/>
   <field name="ExtendedExecInst" required="N"/>
   <field name="MinQtyInstruction" required="N"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="OrderID" required="N"/>
  </message>
  <message name="OrderCancelRequest" msgtype="F" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="OrderID" required="N"/>
   <field name="OrderQty" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="TransactTime" required="Y"/>
  </message>
  <message name="ExecutionReport" msgtype="8" msgcat="app">
   <field name="OrderID" required="Y"/>
   <field name="ClOrdID" required="Y"/>
   <field name="OrigClOrdID" required="N"/>
   <field name="ExecID" required="Y"/>
   <field name="ExecTransType" required="Y"/>
   <field name="ExecType" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="Account" required="N"/>
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="ExecInst" required="N"/>
   <field name="OrderCapacity" required="N"/>
   <field name="TimeInForce" required="Y"/>
   <field name="Price" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="ExtendedExecInst" required="N"/>
   <field name="LastShares" required="N"/>
   <field name="LastPx" required="N"/>
   <field name="LastMkt" required="N"/>
   <group name="NoContraBrokers" required="N">
    <field name="ContraBroker" required="N"/>
   </group>
   <field name="LeavesQty" required="Y"/>
   <field name="CumQty" required="Y"/>
   <field name="AvgPx" required="Y"/>
   <field name="TransactTime" required="Y"/>
   <field name="LastLiquidityInd" required="N"/>
   <field name="TradeLiquidityIndicator" required="N"/>
   <field name="ExecRestatementReason" required="N"/>
   <field name="AIQID" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="OrdRejReason" required="N"/>
   <field name="Text" required="N"/>
  </message>
  <message name="TradeBust" msgtype="UCC" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="ExecID" required="Y"/>
   <field name="ExecRefID" required="Y"/>
   <field name="ExecTransType" required="Y"/>
   <field name="LastPx" required="Y"/>
   <field name="LastShares" required="Y"/>
   <field name="OrderID" required="Y"/>
   <field name="OrigTime" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="SymbolSfx" required="N"/>
   <field name="TransactTime" required="Y"/>
   <group name="NoContraBrokers" required="N">
    <field name="ContraBroker" required="N"/>
   </group>
   <field name="Account" required="N"/>
  </message>
  <message name="OrderCancelReject" msgtype="9" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="OrderID" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="CxlRejReason" required="Y"/>
   <field name="CxlRejResponseTo" required="Y"/>
   <field name="Account" required="N"/>
   <field name="SymbolSfx" required="N"/>
   <field name="Text" required="N"/>
  </message>
 </messages>
 <trailer>
  <field name="CheckSum" required="Y"/>
 </trailer>
 <components/>
 <fields>
  <field number="1" name="Account" type="STRING"/>
  <field number="6" name="AvgPx" type="PRICE"/>
  <field number="7" name="BeginSeqNo" type="INT"/>
  <field number="8" name="BeginString" type="STRING"/>
  <field number="9" name="BodyLength" type="INT"/>
  <field number="10" name="CheckSum" type="STRING"/>
  <field number="11" name="ClOrdID" type="STRING"/>
  <field number="14" name="CumQty" type="QTY"/>
  <field number="16" name="EndSeqNo" type="INT"/>
  <field number="17" name="ExecID" type="STRING"/>
  <field number="18" name="ExecInst" type="STRING">
   <value enum="i" description="IEX_ONLY"/>
   <value enum="f" description="INTERMARKET_SWEEP"/>
   <value enum="M" description="MIDPOINT_PEG"/>
   <value enum="R" description="PRIMARY_PEG"/>
   <value enum="o" description="OFFSET_PEG"/>
   <value enum="P" description="MARKET_PEG"/>
   <value enum="u" description="ROUTER"/>
   <value enum="r" description="r"/>
   <value enum="s" description="s"/>
   <value enum="t" description="t"/>
   <value enum="d" description="DISCRETIONARY_PEG"/>
   <value enum="z" description="CORPORATE_DISCRETIONARY_PEG"/>
   <value enum="j" description="DISCRETIONARY_LIMIT"/>
   <value enum="Q" description="MARKET_MAKER_PEG"/>
   <value enum="y" description="TRADE_AT_SWEEP"/>
  </field>
  <field number="19" name="ExecRefID" type="STRING"/>
  <field number="20" name="ExecTransType" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="CANCEL"/>
  </field>
  <field number="21" name="HandlInst" type="STRING"/>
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
   <value enum="UCC" description="TRADEBUST"/>
  </field>
  <field number="36" name="NewSeqNo" type="INT"/>
  <field number="37" name="OrderID" type="STRING"/>
  <field number="38" name="OrderQty" type="QTY"/>
  <field number="39" name="OrdStatus" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="PARTIALLY_FILLED"/>
   <value enum="2" description="FILLED"/>
   <value enum="4" description="CANCELED"/>
   <value enum="5" description="REPLACED"/>
   <value enum="6" description="PENDING_CANCEL"/>
   <value enum="8" description="REJECTED"/>
   <value enum="A" description="PENDING_NEW"/>
   <value enum="E" description="PENDING_REPLACE"/>
  </field>
  <field number="40" name="OrdType" type="CHAR">
   <value enum="1" description="MARKET"/>
   <value enum="2" description="LIMIT"/>
   <value enum="P" description="PEGGED"/>
  </field>
  <field number="41" name="OrigClOrdID" type="STRING"/>
  <field number="42" name="OrigTime" type="UTCTIMESTAMP"/>
  <field number="43" name="PossDupFlag" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="44" name="Price" type="PRICE"/>
  <field number="45" name="RefSeqNum" type="INT"/>
  <field number="47" name="OrderCapacity" type="CHAR">
   <value enum="A" description="AGENCY"/>
   <value enum="P" description="PRINCIPAL"/>
   <value enum="R" description="RISKLESS_PRINCIPAL"/>
  </field>
  <field number="49" name="SenderCompID" type="STRING"/>
  <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
  <field number="54" name="Side" type="CHAR">
   <value enum="1" description="BUY"/>
   <value enum="2" description="SELL"/>
   <value enum="5" description="SELL_SHORT"/>
   <value enum="6" description="SELL_SHORT_EXEMPT"/>
  </field>
  <field number="55" name="Symbol" type="STRING"/>
  <field number="56" name="TargetCompID" type="STRING"/>
  <field number="58" name="Text" type="STRING"/>
  <field number="59" name="TimeInForce" type="CHAR">
   <value enum="0" description="DAY"/>
   <value enum="2" description="AT_THE_OPENING"/>
   <value enum="3" description="IMMEDIATE_OR_CANCEL"/>
   <value enum="4" description="FILL_OR_KILL"/>
   <value enum="5" description="EXTENDED_DAY"/>
   <value enum="6" description="GOOD_TILL_TIME"/>
   <value enum="7" description="AT_THE_CLOSE"/>
   <value enum="M" description="SYSTEM_HOURS"/>
  </field>
  <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
  <field number="65" name="SymbolSfx" type="STRING"/>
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
  <field number="102" name="CxlRejReason" type="INT">
   <value enum="0" description="TOO_LATE_TO_CANCEL"/>
   <value enum="1" description="UNKNOWN_ORDER"/>
   <value enum="2" description="BROKER_OPTION"/>
   <value enum="3" description="ORDER_ALREADY_IN_PENDING_CANCEL_OR_PENDING_REPLACE_STATUS"/>
  </field>
  <field number="103" name="OrdRejReason" type="INT">
   <value enum="0" description="BROKER_OPTION"/>
   <value enum="1" description="UNKNOWN_SYMBOL"/>
   <value enum="2" description="EXCHANGE_CLOSED"/>
   <value enum="3" description="ORDER_EXCEEDS_LIMIT"/>
   <value enum="4" description="TOO_LATE_TO_ENTER"/>
   <value enum="5" description="UNKNOWN_ORDER"/>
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
   <value enum="4" description="CANCELED"/>
   <value enum="5" description="REPLACE"/>
   <value enum="6" description="PENDING_CANCEL"/>
   <value enum="8" description="REJECTED"/>
   <value enum="A" description="PENDING_NEW"/>
   <value enum="D" description="RESTATED"/>
   <value enum="E" description="PENDING_REPLACE"/>
  </field>
  <field number="151" name="LeavesQty" type="QTY"/>
  <field number="211" name="PegDifference" type="PRICEOFFSET"/>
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
  </field>
  <field number="375" name="ContraBroker" type="STRING"/>
  <field number="378" name="ExecRestatementReason" type="INT">
   <value enum="3" description="REPRICED"/>
   <value enum="4" description="STATE_CHANGE"/>
  </field>
  <field number="382" name="NoContraBrokers" type="INT"/>
  <field number="434" name="CxlRejResponseTo" type="CHAR">
   <value enum="1" description="ORDER_CANCEL_REQUEST"/>
   <value enum="2" description="ORDER_CANCEL_REPLACE_REQUEST"/>
  </field>
  <field number="851" name="LastLiquidityInd" type="INT">
   <value enum="1" description="ADDED"/>
   <value enum="2" description="REMOVED"/>
   <value enum="3" description="ROUTED"/>
   <value enum="4" description="AUCTION"/>
   <value enum="9" description="REMOVED_ON_RECHECK"/>
  </field>
  <field number="7928" name="AIQID" type="STRING"/>
  <field number="8020" name="DisplayRange" type="QTY"/>
  <field number="8484" name="InvestorID" type="STRING"/>
  <field number="9416" name="ExtendedExecInst" type="CHAR">
   <value enum="R" description="RETAIL"/>
   <value enum="T" description="RETAIL_LIQUIDITY_PROVIDER"/>
  </field>
  <field number="9500" name="MinQtyInstruction" type="CHAR">
   <value enum="C" description="COMPOSITE"/>
   <value enum="M" description="EACH_FILL_THEN_CANCEL"/>
   <value enum="A" description="EACH_FILL_THEN_ALL_OR_NONE"/>
  </field>
  <field number="9730" name="TradeLiquidityIndicator" type="STRING"/>
 </fields>
</fix>
