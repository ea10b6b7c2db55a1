<!-- Generated: the messages of both sides, from fixvenue's exchange file for Nasdaq. The file is an unendorsed reading of: INET FIX Interface Specification 4.2, revision 2.24 of 13 March 2026. -->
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
  <field name="SenderSubID" required="N"/>
  <field name="TargetSubID" required="N"/>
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
   <field name="HandlInst" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="Price" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="ExpireTime" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="PegDifference" required="N"/>
   <field name="DisplayInst" required="N"/>
   <field name="MinQty" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="DisplayRange" required="N"/>
   <field name="DisplayExecInst" required="N"/>
   <field name="DisplayPrice" required="N"/>
   <field name="DisplayPegDifference" required="N"/>
   <field name="CrossTradeFlag" required="N"/>
   <field name="ExecBroker" required="N"/>
   <field name="Rule80A" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="Account" required="N"/>
   <field name="GroupId" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="LocateBroker" required="N"/>
   <field name="CustomerType" required="N"/>
   <field name="MarketabilityInst" required="N"/>
   <field name="Text" required="N"/>
  </message>
  <message name="OrderCancelRequest" msgtype="F" msgcat="app">
   <field name="OrigClOrdID" required="Y"/>
   <field name="ClOrdID" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrderID" required="N"/>
   <field name="ClientID" required="N"/>
  </message>
  <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="HandlInst" required="Y"/>
   <field name="Symbol" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="OrdType" required="Y"/>
   <field name="Price" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="DisplayInst" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="DisplayExecInst" required="N"/>
   <field name="DisplayPrice" required="N"/>
   <field name="Rule80A" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="LocateReqd" required="N"/>
   <field name="Text" required="N"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="OrderID" required="N"/>
  </message>
  <message name="OrderPurgeRequest" msgtype="PQ" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="Account" required="Y"/>
   <field name="PurgeRequestType" required="Y"/>
   <field name="ClientID" required="Y"/>
   <field name="Symbol" required="N"/>
   <field name="Side" required="N"/>
   <field name="GroupId" required="N"/>
  </message>
  <message name="ExecutionReport" msgtype="8" msgcat="app">
   <field name="OrderID" required="Y"/>
   <field name="ClOrdID" required="N"/>
   <field name="OrigClOrdID" required="N"/>
   <field name="ExecID" required="Y"/>
   <field name="ExecRefID" required="N"/>
   <field name="ExecTransType" required="Y"/>
   <field name="ExecType" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="ExecRestatementReason" required="N"/>
   <field name="Symbol" required="Y"/>
   <field name="Side" required="Y"/>
   <field name="OrderQty" required="Y"/>
   <field name="Price" required="N"/>
   <field name="LastShares" required="Y"/>
   <field name="LastPx" required="Y"/>
   <field name="LeavesQty" required="Y"/>
   <field name="CumQty" required="Y"/>
   <field name="AvgPx" required="Y"/>
   <field name="TransactTime" required="N"/>
   <field name="ExecBroker" required="Y"/>
   <field name="OrdType" required="N"/>
   <field name="TimeInForce" required="N"/>
   <field name="ExecInst" required="N"/>
   <field name="PegDifference" required="N"/>
   <field name="DisplayInst" required="N"/>
   <field name="MaxFloor" required="N"/>
   <field name="Rule80A" required="N"/>
   <field name="ClientID" required="N"/>
   <field name="Account" required="N"/>
   <field name="GroupId" required="N"/>
   <field name="CustomerType" required="N"/>
   <field name="LiquidityFlag" required="N"/>
   <group name="NoContraBrokers" required="N">
    <field name="ContraBroker" required="N"/>
   </group>
   <field name="Text" required="N"/>
   <field name="ExtendedReasonCode" required="N"/>
  </message>
  <message name="OrderCancelReject" msgtype="9" msgcat="app">
   <field name="OrderID" required="Y"/>
   <field name="ClOrdID" required="Y"/>
   <field name="OrigClOrdID" required="Y"/>
   <field name="OrdStatus" required="Y"/>
   <field name="ClientID" required="N"/>
   <field name="CxlRejReason" required="N"/>
   <field name="CxlRejResponseTo" required="N"/>
   <field name="Text" required="N"/>
  </message>
  <message name="OrderPurgeResponse" msgtype="PR" msgcat="app">
   <field name="ClOrdID" required="Y"/>
   <field name="Account" required="Y"/>
   <field name="PurgeRequestType" required="Y"/>
   <field name="PurgeRequestResponse" required="Y"/>
   <field name="RejectReason" required="N"/>
   <field name="ClientID" required="Y"/>
   <field name="Symbol" required="N"/>
   <field name="Side" required="N"/>
   <field name="GroupId" required="N"/>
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
  <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING">
   <value enum="M" description="MIDPOINT_PEG"/>
   <value enum="P" description="MARKET_PEG"/>
   <value enum="R" description="PRIMARY_PEG"/>
   <value enum="N" description="NO_PEG"/>
   <value enum="f" description="INTERMARKET_SWEEP"/>
   <value enum="b" description="NO_TRADE_NOW"/>
   <value enum="B" description="TRADE_NOW"/>
   <value enum="Q" description="QUOTING_PEG"/>
   <value enum="I" description="INAV_PEG"/>
  </field>
  <field number="19" name="ExecRefID" type="STRING"/>
  <field number="20" name="ExecTransType" type="CHAR">
   <value enum="0" description="NEW"/>
   <value enum="1" description="CANCEL"/>
   <value enum="2" description="CORRECT"/>
   <value enum="3" description="STATUS"/>
  </field>
  <field number="21" name="HandlInst" type="CHAR">
   <value enum="1" description="AUTOMATED_EXECUTION_ORDER_PRIVATE_NO_BROKER_INTERVENTION"/>
  </field>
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
   <value enum="F" description="ORDERCANCELREQUEST"/>
   <value enum="G" description="ORDERCANCELREPLACEREQUEST"/>
   <value enum="PQ" description="ORDERPURGEREQUEST"/>
   <value enum="PR" description="ORDERPURGERESPONSE"/>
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
  </field>
  <field number="40" name="OrdType" type="CHAR">
   <value enum="1" description="MARKET"/>
   <value enum="2" description="LIMIT"/>
   <value enum="P" description="PEGGED"/>
  </field>
  <field number="41" name="OrigClOrdID" type="STRING"/>
  <field number="43" name="PossDupFlag" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="44" name="Price" type="PRICE"/>
  <field number="45" name="RefSeqNum" type="INT"/>
  <field number="47" name="Rule80A" type="CHAR">
   <value enum="A" description="AGENCY_SINGLE_ORDER"/>
   <value enum="B" description="SHORT_EXEMPT_TRANSACTION_B"/>
   <value enum="C" description="PROGRAM_ORDER_NON_INDEX_ARB_FOR_MEMBER_FIRM_ORG"/>
   <value enum="D" description="PROGRAM_ORDER_INDEX_ARB_FOR_MEMBER_FIRM_ORG"/>
   <value enum="E" description="REGISTERED_EQUITY_MARKET_MAKER_TRADES"/>
   <value enum="F" description="SHORT_EXEMPT_TRANSACTION_F"/>
   <value enum="H" description="SHORT_EXEMPT_TRANSACTION_H"/>
   <value enum="I" description="INDIVIDUAL_INVESTOR_SINGLE_ORDER"/>
   <value enum="J" description="PROGRAM_ORDER_INDEX_ARB_FOR_INDIVIDUAL_CUSTOMER"/>
   <value enum="K" description="PROGRAM_ORDER_NON_INDEX_ARB_FOR_INDIVIDUAL_CUSTOMER"/>
   <value enum="L" description="SHORT_EXEMPT_TRANSACTION_FOR_MEMBER_COMPETING_MARKET_MAKER_AFFILIATED_WITH_THE_FIRM_CLEARING_THE_TRADE"/>
   <value enum="M" description="PROGRAM_ORDER_INDEX_ARB_FOR_OTHER_MEMBER"/>
   <value enum="N" description="PROGRAM_ORDER_NON_INDEX_ARB_FOR_OTHER_MEMBER"/>
   <value enum="O" description="COMPETING_DEALER_TRADES_O"/>
   <value enum="P" description="PRINCIPAL"/>
   <value enum="R" description="COMPETING_DEALER_TRADES_R"/>
   <value enum="S" description="SPECIALIST_TRADES"/>
   <value enum="T" description="COMPETING_DEALER_TRADES_T"/>
   <value enum="U" description="PROGRAM_ORDER_INDEX_ARB_FOR_OTHER_AGENCY"/>
   <value enum="W" description="ALL_OTHER_ORDERS_AS_AGENT_FOR_OTHER_MEMBER"/>
   <value enum="X" description="SHORT_EXEMPT_TRANSACTION_FOR_MEMBER_COMPETING_MARKET_MAKER_NOT_AFFILIATED_WITH_THE_FIRM_CLEARING_THE_TRADE"/>
   <value enum="Y" description="PROGRAM_ORDER_NON_INDEX_ARB_FOR_OTHER_AGENCY"/>
   <value enum="Z" description="SHORT_EXEMPT_TRANSACTION_FOR_NON_MEMBER_COMPETING_MARKET_MAKER"/>
  </field>
  <field number="49" name="SenderCompID" type="STRING"/>
  <field number="50" name="SenderSubID" type="STRING"/>
  <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
  <field number="54" name="Side" type="CHAR">
   <value enum="1" description="BUY"/>
   <value enum="2" description="SELL"/>
   <value enum="5" description="SELL_SHORT"/>
   <value enum="6" description="SELL_SHORT_EXEMPT"/>
  </field>
  <field number="55" name="Symbol" type="STRING"/>
  <field number="56" name="TargetCompID" type="STRING"/>
  <field number="57" name="TargetSubID" type="STRING"/>
  <field number="58" name="Text" type="STRING"/>
  <field number="59" name="TimeInForce" type="CHAR">
   <value enum="0" description="DAY"/>
   <value enum="1" description="EXTENDED_HOURS"/>
   <value enum="2" description="ON_OPEN"/>
   <value enum="3" description="IMMEDIATE_OR_CANCEL"/>
   <value enum="5" description="EXTENDED_HOURS"/>
   <value enum="6" description="GOOD_TILL_TIME"/>
   <value enum="7" description="ON_CLOSE"/>
   <value enum="A" description="EXTENDED_HOURS"/>
   <value enum="E" description="EXTENDED_TRADING_CLOSE"/>
  </field>
  <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
  <field number="76" name="ExecBroker" type="STRING">
   <value enum="INET" description="NO_ROUTING"/>
   <value enum="DOTA" description="DOTA"/>
   <value enum="DOTD" description="DOTD"/>
   <value enum="DOTI" description="DOTI"/>
   <value enum="DOTM" description="DOTM"/>
   <value enum="DOTZ" description="DOTZ"/>
   <value enum="TFTY" description="TFTY"/>
   <value enum="QTFY" description="QTFY"/>
   <value enum="MOPP" description="MOPP"/>
   <value enum="MOPB" description="MOPB"/>
   <value enum="STGY" description="STGY"/>
   <value enum="SCAN" description="SCAN"/>
   <value enum="ESCN" description="ESCN"/>
   <value enum="SKIP" description="SKIP"/>
   <value enum="SKNY" description="SKNY"/>
   <value enum="SAVE" description="SAVE"/>
   <value enum="QSAV" description="QSAV"/>
   <value enum="LIST" description="LIST"/>
   <value enum="SOLV" description="SOLV"/>
   <value enum="QSLV" description="QSLV"/>
   <value enum="CART" description="CART"/>
   <value enum="SCAR" description="SCAR"/>
   <value enum="QCST" description="QCST"/>
   <value enum="QDRK" description="QDRK"/>
   <value enum="RFTY" description="RFTY"/>
   <value enum="QRTY" description="QRTY"/>
   <value enum="MIDP" description="MIDP"/>
   <value enum="ISAM" description="ISAM"/>
   <value enum="ISPA" description="ISPA"/>
   <value enum="ISBX" description="ISBX"/>
   <value enum="ISCB" description="ISCB"/>
   <value enum="ISCX" description="ISCX"/>
   <value enum="ISCN" description="ISCN"/>
   <value enum="ISNY" description="ISNY"/>
   <value enum="ISBZ" description="ISBZ"/>
   <value enum="ISBY" description="ISBY"/>
   <value enum="ISNA" description="ISNA"/>
   <value enum="ISNX" description="ISNX"/>
   <value enum="ISPX" description="ISPX"/>
   <value enum="ISIX" description="ISIX"/>
   <value enum="ISLT" description="ISLT"/>
   <value enum="ISMX" description="ISMX"/>
   <value enum="ISMI" description="ISMI"/>
   <value enum="IS24" description="IS24"/>
  </field>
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
  <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP"/>
  <field number="123" name="GapFillFlag" type="BOOLEAN">
   <value enum="N" description="NO"/>
   <value enum="Y" description="YES"/>
  </field>
  <field number="126" name="ExpireTime" type="UTCTIMESTAMP"/>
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
   <value enum="0" description="GT_CORPORATE_ACTION"/>
   <value enum="1" description="GT_RENEWAL"/>
   <value enum="2" description="VERBAL_CHANGE"/>
   <value enum="3" description="REPRICING_OF_ORDER"/>
   <value enum="4" description="BROKER_OPTION"/>
   <value enum="5" description="PARTIAL_DECLINE_OF_ORDERQTY"/>
  </field>
  <field number="382" name="NoContraBrokers" type="INT"/>
  <field number="434" name="CxlRejResponseTo" type="CHAR">
   <value enum="1" description="ORDER_CANCEL_REQUEST"/>
   <value enum="2" description="ORDER_CANCEL_REPLACE_REQUEST"/>
  </field>
  <field number="532" name="RejectReason" type="STRING"/>
  <field number="8020" name="DisplayRange" type="QTY"/>
  <field number="9140" name="DisplayInst" type="CHAR">
   <value enum="Y" description="ANONYMOUS"/>
   <value enum="A" description="ATTRIBUTABLE"/>
   <value enum="N" description="NON_DISPLAY"/>
   <value enum="P" description="POST_ONLY"/>
   <value enum="L" description="POST_ONLY_ATTRIBUTABLE"/>
   <value enum="M" description="MIDPOINT_PEG"/>
   <value enum="W" description="MIDPOINT_POST_ONLY"/>
   <value enum="I" description="IMBALANCE_ONLY"/>
   <value enum="O" description="RETAIL_TYPE1"/>
   <value enum="T" description="RETAIL_TYPE2"/>
   <value enum="Q" description="RETAIL_PRICE_IMPROVEMENT"/>
   <value enum="m" description="MIDPOINT_TRADE_NOW"/>
   <value enum="n" description="NON_DISPLAY_TRADE_NOW"/>
   <value enum="B" description="MIDPOINT_EXTENDED_LIFE"/>
   <value enum="d" description="DIRECT_LISTING"/>
  </field>
  <field number="9355" name="CrossTradeFlag" type="CHAR">
   <value enum="O" description="OPENING_CROSS"/>
   <value enum="C" description="CLOSING_CROSS"/>
   <value enum="E" description="EXTENDED_LIFE"/>
   <value enum="A" description="EXTENDED_TRADING_CLOSE"/>
  </field>
  <field number="9391" name="DisplayExecInst" type="STRING"/>
  <field number="9392" name="DisplayPrice" type="PRICE"/>
  <field number="9395" name="MarketabilityInst" type="CHAR">
   <value enum="0" description="NONE"/>
  </field>
  <field number="9396" name="DisplayPegDifference" type="PRICE"/>
  <field number="9882" name="LiquidityFlag" type="STRING"/>
  <field number="20006" name="CustomerType" type="CHAR">
   <value enum="R" description="RETAIL"/>
   <value enum="N" description="NOT_RETAIL"/>
  </field>
  <field number="20107" name="GroupId" type="INT"/>
  <field number="21002" name="LocateBroker" type="STRING"/>
  <field number="22202" name="PurgeRequestType" type="CHAR">
   <value enum="1" description="CANCEL_ORDERS"/>
   <value enum="2" description="DISABLE_MPID"/>
   <value enum="3" description="ENABLE_MPID"/>
  </field>
  <field number="22203" name="PurgeRequestResponse" type="CHAR"/>
  <field number="22204" name="ExtendedReasonCode" type="STRING"/>
 </fields>
</fix>
