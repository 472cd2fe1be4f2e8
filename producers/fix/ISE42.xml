<?xml version="1.0" encoding="UTF-8"?>
<!--
  ISE's dialect of FIX 4.2, as Strikebook's gateway speaks it, in QuickFIX's dictionary format.
  The gateway checks messages against this same file. ISE has not certified it.

  "required" marks what FIX itself demands. docs/fix.md lists the further tags that ISE demands.
  Names of tags above 5000 are our own; only their numbers go on the wire.
-->
<fix type="FIX" major="4" minor="2" servicepack="0">
  <header>
    <field name="BeginString" required="Y"/>
    <field name="BodyLength" required="Y"/>
    <field name="MsgType" required="Y"/>
    <field name="SenderCompID" required="Y"/>
    <field name="TargetCompID" required="Y"/>
    <field name="MsgSeqNum" required="Y"/>
    <field name="SendingTime" required="Y"/>
    <field name="SenderSubID" required="N"/>
    <field name="TargetSubID" required="N"/>
    <field name="PossDupFlag" required="N"/>
    <field name="PossResend" required="N"/>
    <field name="OrigSendingTime" required="N"/>
    <field name="OnBehalfOfCompID" required="N"/>
    <field name="OnBehalfOfSubID" required="N"/>
    <field name="DeliverToCompID" required="N"/>
    <field name="DeliverToSubID" required="N"/>
    <field name="SenderLocationID" required="N"/>
    <field name="TargetLocationID" required="N"/>
    <field name="OnBehalfOfLocationID" required="N"/>
    <field name="DeliverToLocationID" required="N"/>
    <field name="LastMsgSeqNumProcessed" required="N"/>
  </header>
  <trailer>
    <field name="CheckSum" required="Y"/>
  </trailer>
  <messages>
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
    <message name="Logon" msgtype="A" msgcat="admin">
      <field name="EncryptMethod" required="Y"/>
      <field name="HeartBtInt" required="Y"/>
      <field name="RawDataLength" required="N"/>
      <field name="RawData" required="N"/>
      <field name="ResetSeqNumFlag" required="N"/>
      <field name="MaxMessageSize" required="N"/>
      <field name="Username" required="N"/>
      <field name="Password" required="N"/>
    </message>
    <message name="NewOrderSingle" msgtype="D" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="HandlInst" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <component name="Series" required="N"/>
      <component name="Party" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Refused" required="N"/>
    </message>
    <message name="OrderCancelRequest" msgtype="F" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="OrderID" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="OrdType" required="N"/>
      <field name="Side" required="N"/>
      <field name="Symbol" required="N"/>
      <component name="Series" required="N"/>
      <component name="Party" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Legs" required="N"/>
    </message>
    <message name="OrderCancelReplaceRequest" msgtype="G" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="HandlInst" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="OrderID" required="N"/>
      <component name="Series" required="N"/>
      <component name="Party" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Refused" required="N"/>
    </message>
    <message name="NewOrderMultileg" msgtype="AB" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="HandlInst" required="N"/>
      <field name="Side" required="N"/>
      <field name="Symbol" required="N"/>
      <component name="Party" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Refused" required="N"/>
      <component name="Legs" required="N"/>
    </message>
    <message name="MultilegOrderCancelReplace" msgtype="AC" msgcat="app">
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="OrderID" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="Side" required="N"/>
      <field name="Symbol" required="N"/>
      <component name="Party" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Refused" required="N"/>
      <component name="Legs" required="N"/>
    </message>
    <message name="NewOrderCross" msgtype="s" msgcat="app">
      <field name="CrossID" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="HandlInst" required="N"/>
      <field name="Symbol" required="N"/>
      <component name="Series" required="N"/>
      <component name="Crossing" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Refused" required="N"/>
      <group name="NoSides" required="Y">
        <field name="Side" required="N"/>
        <field name="ClOrdID" required="N"/>
        <component name="Party" required="N"/>
      </group>
    </message>
    <message name="NewOrderCrossMultileg" msgtype="As" msgcat="app">
      <field name="CrossID" required="Y"/>
      <field name="OrdType" required="Y"/>
      <field name="TransactTime" required="Y"/>
      <field name="HandlInst" required="N"/>
      <field name="Symbol" required="N"/>
      <component name="Crossing" required="N"/>
      <component name="Terms" required="N"/>
      <component name="Tolerated" required="N"/>
      <component name="Refused" required="N"/>
      <group name="NoSides" required="Y">
        <field name="ClOrdID" required="N"/>
        <field name="Side" required="N"/>
        <component name="Party" required="N"/>
      </group>
      <component name="Legs" required="N"/>
    </message>
    <message name="KillSwitchRequest" msgtype="UDA" msgcat="app">
      <field name="EntitlementRequestID" required="Y"/>
      <field name="NoPartyEntitlements" required="N"/>
      <field name="ListUpdateAction" required="N"/>
      <field name="NoPartyDetails" required="N"/>
      <field name="PartyDetailID" required="N"/>
      <field name="PartyDetailRole" required="N"/>
      <field name="Text" required="N"/>
      <field name="TransactTime" required="N"/>
    </message>
    <message name="KillSwitchResponse" msgtype="UDB" msgcat="app">
      <field name="EntitlementRequestID" required="Y"/>
      <field name="EntitlementRequestStatus" required="Y"/>
      <field name="EntitlementStatus" required="Y"/>
      <field name="ExecID" required="N"/>
      <field name="PartyDetailID" required="N"/>
      <field name="Text" required="N"/>
      <field name="TransactTime" required="N"/>
    </message>
    <message name="ExecutionReport" msgtype="8" msgcat="app">
      <field name="OrderID" required="Y"/>
      <field name="ExecID" required="Y"/>
      <field name="ExecTransType" required="Y"/>
      <field name="ExecType" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="Symbol" required="Y"/>
      <field name="Side" required="Y"/>
      <field name="LeavesQty" required="Y"/>
      <field name="CumQty" required="Y"/>
      <field name="AvgPx" required="Y"/>
      <field name="ClOrdID" required="N"/>
      <field name="OrigClOrdID" required="N"/>
      <field name="ExecRefID" required="N"/>
      <field name="HandlInst" required="N"/>
      <field name="OrdType" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="TransactTime" required="N"/>
      <field name="LastPx" required="N"/>
      <field name="LastShares" required="N"/>
      <field name="OrdRejReason" required="N"/>
      <field name="ExecRestatementReason" required="N"/>
      <field name="DayOrderQty" required="N"/>
      <field name="DayCumQty" required="N"/>
      <field name="DayAvgPx" required="N"/>
      <field name="MultiLegReportingType" required="N"/>
      <field name="CrossID" required="N"/>
      <field name="CrossType" required="N"/>
      <field name="LegRefID" required="N"/>
      <field name="CopyMsgIndicator" required="N"/>
      <field name="SideTradeID" required="N"/>
      <field name="LiquidityIndicator" required="N"/>
      <component name="Series" required="N"/>
      <component name="Party" required="N"/>
      <component name="Terms" required="N"/>
    </message>
    <message name="OrderCancelReject" msgtype="9" msgcat="app">
      <field name="OrderID" required="Y"/>
      <field name="ClOrdID" required="Y"/>
      <field name="OrigClOrdID" required="Y"/>
      <field name="OrdStatus" required="Y"/>
      <field name="CxlRejResponseTo" required="Y"/>
      <field name="CxlRejReason" required="N"/>
      <field name="Text" required="N"/>
      <field name="TransactTime" required="N"/>
    </message>
    <message name="BusinessMessageReject" msgtype="j" msgcat="app">
      <field name="RefSeqNum" required="N"/>
      <field name="RefMsgType" required="Y"/>
      <field name="BusinessRejectRefID" required="N"/>
      <field name="BusinessRejectReason" required="Y"/>
      <field name="Text" required="N"/>
    </message>
  </messages>
  <components>
    <component name="Series">
      <field name="MaturityMonthYear" required="N"/>
      <field name="MaturityDay" required="N"/>
      <field name="MaturityDate" required="N"/>
      <field name="PutOrCall" required="N"/>
      <field name="StrikePrice" required="N"/>
    </component>
    <component name="Party">
      <field name="Account" required="N"/>
      <field name="OpenClose" required="N"/>
      <field name="CustomerOrFirm" required="N"/>
      <field name="Text" required="N"/>
      <field name="ExecBroker" required="N"/>
      <field name="ClearingFirm" required="N"/>
      <field name="ClearingAccount" required="N"/>
      <field name="StockGiveUp" required="N"/>
      <field name="BranchSeqNbr" required="N"/>
    </component>
    <component name="Terms">
      <field name="OrderQty" required="N"/>
      <field name="Price" required="N"/>
      <field name="StopPx" required="N"/>
      <field name="TimeInForce" required="N"/>
      <field name="ExpireDate" required="N"/>
      <field name="ExecInst" required="N"/>
      <field name="MinQty" required="N"/>
      <field name="MaxFloor" required="N"/>
      <field name="DisplayWhen" required="N"/>
      <field name="DirectedTo" required="N"/>
      <field name="SpecialOrdType" required="N"/>
      <field name="ExposureFlag" required="N"/>
      <field name="SecurityType" required="N"/>
      <field name="SecurityExchange" required="N"/>
    </component>
    <component name="Crossing">
      <field name="CrossType" required="N"/>
      <field name="CrossPrioritization" required="N"/>
      <field name="AutoMatchType" required="N"/>
      <field name="AutoMatchPrice" required="N"/>
      <field name="BrokerPercentage" required="N"/>
    </component>
    <component name="Legs">
      <group name="NoLegs" required="N">
        <field name="LegRefID" required="N"/>
        <field name="LegSymbol" required="N"/>
        <field name="LegCFICode" required="N"/>
        <field name="LegMaturityDate" required="N"/>
        <field name="LegStrikePrice" required="N"/>
        <field name="LegRatioQty" required="N"/>
        <field name="LegSide" required="N"/>
        <field name="LegPositionEffect" required="N"/>
        <field name="LegPrice" required="N"/>
        <field name="ContraLegPositionEffect" required="N"/>
        <field name="ContraLegSide" required="N"/>
      </group>
    </component>
    <!-- These change nothing here. -->
    <component name="Tolerated">
      <field name="Currency" required="N"/>
      <field name="IDSource" required="N"/>
      <field name="Rule80A" required="N"/>
      <field name="SecurityID" required="N"/>
      <field name="SymbolSfx" required="N"/>
      <field name="ExDestination" required="N"/>
      <field name="ClientID" required="N"/>
      <field name="CoveredOrUncovered" required="N"/>
      <field name="EncodedTextLen" required="N"/>
      <field name="EncodedText" required="N"/>
      <field name="CFICode" required="N"/>
    </component>
    <!-- Known only so that an order which depends on one can be refused by name. -->
    <component name="Refused">
      <field name="ExpireTime" required="N"/>
      <field name="EffectiveTime" required="N"/>
      <field name="PegDifference" required="N"/>
      <field name="DiscretionInst" required="N"/>
      <field name="DiscretionOffset" required="N"/>
      <field name="UnderlyingPx" required="N"/>
      <field name="UnderlyingQty" required="N"/>
      <field name="PriceProtectionScope" required="N"/>
      <field name="DisplayRange" required="N"/>
      <field name="DoNotFlash" required="N"/>
      <field name="Sweep" required="N"/>
      <field name="StockPriceDelta" required="N"/>
      <group name="NoTradingSessions" required="N">
        <field name="TradingSessionID" required="N"/>
      </group>
    </component>
  </components>
  <fields>
    <field number="1" name="Account" type="STRING"/>
    <field number="6" name="AvgPx" type="PRICE"/>
    <field number="7" name="BeginSeqNo" type="INT"/>
    <field number="8" name="BeginString" type="STRING"/>
    <field number="9" name="BodyLength" type="INT"/>
    <field number="10" name="CheckSum" type="STRING"/>
    <field number="11" name="ClOrdID" type="STRING"/>
    <field number="14" name="CumQty" type="QTY"/>
    <field number="15" name="Currency" type="CURRENCY"/>
    <field number="16" name="EndSeqNo" type="INT"/>
    <field number="17" name="ExecID" type="STRING"/>
    <field number="18" name="ExecInst" type="MULTIPLEVALUESTRING"/>
    <field number="19" name="ExecRefID" type="STRING"/>
    <field number="20" name="ExecTransType" type="CHAR">
      <value enum="0" description="NEW"/>
      <value enum="1" description="CANCEL"/>
      <value enum="2" description="CORRECT"/>
      <value enum="3" description="STATUS"/>
    </field>
    <field number="21" name="HandlInst" type="CHAR">
      <value enum="1" description="PRIVATE"/>
      <value enum="2" description="PUBLIC"/>
      <value enum="3" description="MANUAL"/>
    </field>
    <field number="22" name="IDSource" type="STRING"/>
    <field number="31" name="LastPx" type="PRICE"/>
    <field number="32" name="LastShares" type="QTY"/>
    <field number="34" name="MsgSeqNum" type="INT"/>
    <field number="35" name="MsgType" type="STRING"/>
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
      <value enum="A" description="PENDING_NEW"/>
    </field>
    <field number="40" name="OrdType" type="CHAR">
      <value enum="1" description="MARKET"/>
      <value enum="2" description="LIMIT"/>
      <value enum="3" description="STOP"/>
      <value enum="4" description="STOP_LIMIT"/>
      <value enum="5" description="MARKET_ON_CLOSE"/>
      <value enum="B" description="LIMIT_ON_CLOSE"/>
      <value enum="P" description="PEGGED"/>
    </field>
    <field number="41" name="OrigClOrdID" type="STRING"/>
    <field number="43" name="PossDupFlag" type="BOOLEAN"/>
    <field number="44" name="Price" type="PRICE"/>
    <field number="45" name="RefSeqNum" type="INT"/>
    <field number="47" name="Rule80A" type="CHAR"/>
    <field number="48" name="SecurityID" type="STRING"/>
    <field number="49" name="SenderCompID" type="STRING"/>
    <field number="50" name="SenderSubID" type="STRING"/>
    <field number="52" name="SendingTime" type="UTCTIMESTAMP"/>
    <field number="54" name="Side" type="CHAR">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
      <value enum="5" description="SELL_SHORT"/>
      <value enum="6" description="SELL_SHORT_EXEMPT"/>
      <value enum="B" description="AS_DEFINED"/>
      <value enum="C" description="OPPOSITE"/>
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
    </field>
    <field number="60" name="TransactTime" type="UTCTIMESTAMP"/>
    <field number="65" name="SymbolSfx" type="STRING"/>
    <field number="76" name="ExecBroker" type="STRING"/>
    <field number="77" name="OpenClose" type="CHAR">
      <value enum="O" description="OPEN"/>
      <value enum="C" description="CLOSE"/>
    </field>
    <field number="95" name="RawDataLength" type="LENGTH"/>
    <field number="96" name="RawData" type="DATA"/>
    <field number="97" name="PossResend" type="BOOLEAN"/>
    <field number="98" name="EncryptMethod" type="INT">
      <value enum="0" description="NONE"/>
    </field>
    <field number="99" name="StopPx" type="PRICE"/>
    <field number="100" name="ExDestination" type="EXCHANGE"/>
    <field number="102" name="CxlRejReason" type="INT">
      <value enum="0" description="TOO_LATE"/>
      <value enum="1" description="UNKNOWN_ORDER"/>
      <value enum="2" description="EXCHANGE_OPTION"/>
      <value enum="3" description="ALREADY_PENDING"/>
    </field>
    <field number="103" name="OrdRejReason" type="INT">
      <value enum="0" description="EXCHANGE_OPTION"/>
      <value enum="1" description="UNKNOWN_SYMBOL"/>
      <value enum="2" description="EXCHANGE_CLOSED"/>
      <value enum="3" description="OVER_A_LIMIT"/>
      <value enum="6" description="DUPLICATE_ORDER"/>
      <value enum="11" description="UNSUPPORTED_TERMS"/>
      <value enum="13" description="BAD_QUANTITY"/>
    </field>
    <field number="108" name="HeartBtInt" type="INT"/>
    <field number="109" name="ClientID" type="STRING"/>
    <field number="110" name="MinQty" type="QTY"/>
    <field number="111" name="MaxFloor" type="QTY"/>
    <field number="112" name="TestReqID" type="STRING"/>
    <field number="115" name="OnBehalfOfCompID" type="STRING"/>
    <field number="116" name="OnBehalfOfSubID" type="STRING"/>
    <field number="122" name="OrigSendingTime" type="UTCTIMESTAMP"/>
    <field number="123" name="GapFillFlag" type="BOOLEAN"/>
    <field number="126" name="ExpireTime" type="UTCTIMESTAMP"/>
    <field number="128" name="DeliverToCompID" type="STRING"/>
    <field number="129" name="DeliverToSubID" type="STRING"/>
    <field number="141" name="ResetSeqNumFlag" type="BOOLEAN"/>
    <field number="142" name="SenderLocationID" type="STRING"/>
    <field number="143" name="TargetLocationID" type="STRING"/>
    <field number="144" name="OnBehalfOfLocationID" type="STRING"/>
    <field number="145" name="DeliverToLocationID" type="STRING"/>
    <field number="150" name="ExecType" type="CHAR">
      <value enum="0" description="NEW"/>
      <value enum="1" description="PARTIAL_FILL"/>
      <value enum="2" description="FILL"/>
      <value enum="3" description="DONE_FOR_DAY"/>
      <value enum="4" description="CANCELED"/>
      <value enum="5" description="REPLACED"/>
      <value enum="6" description="PENDING_CANCEL"/>
      <value enum="8" description="REJECTED"/>
      <value enum="D" description="RESTATED"/>
    </field>
    <field number="151" name="LeavesQty" type="QTY"/>
    <field number="167" name="SecurityType" type="STRING">
      <value enum="OPT" description="OPTION"/>
      <value enum="MLEG" description="MULTILEG"/>
      <value enum="CS" description="COMMON_STOCK"/>
      <value enum="FUT" description="FUTURE"/>
    </field>
    <field number="168" name="EffectiveTime" type="UTCTIMESTAMP"/>
    <field number="200" name="MaturityMonthYear" type="MONTHYEAR"/>
    <field number="201" name="PutOrCall" type="INT">
      <value enum="0" description="PUT"/>
      <value enum="1" description="CALL"/>
    </field>
    <field number="202" name="StrikePrice" type="PRICE"/>
    <field number="203" name="CoveredOrUncovered" type="INT"/>
    <field number="204" name="CustomerOrFirm" type="INT">
      <value enum="0" description="CUSTOMER"/>
      <value enum="1" description="PROPRIETARY"/>
      <value enum="2" description="BROKER_DEALER"/>
      <value enum="3" description="BROKER_DEALER_AS_CUSTOMER"/>
      <value enum="4" description="MARKET_MAKER"/>
      <value enum="5" description="AWAY_MARKET_MAKER"/>
      <value enum="6" description="RETAIL"/>
      <value enum="7" description="PROPRIETARY_AS_CUSTOMER"/>
      <value enum="8" description="PROFESSIONAL"/>
      <value enum="9" description="JOINT_BACK_OFFICE"/>
    </field>
    <field number="205" name="MaturityDay" type="DAYOFMONTH"/>
    <field number="207" name="SecurityExchange" type="EXCHANGE"/>
    <field number="211" name="PegDifference" type="PRICEOFFSET"/>
    <field number="336" name="TradingSessionID" type="STRING"/>
    <field number="354" name="EncodedTextLen" type="LENGTH"/>
    <field number="355" name="EncodedText" type="DATA"/>
    <field number="369" name="LastMsgSeqNumProcessed" type="INT"/>
    <field number="371" name="RefTagID" type="INT"/>
    <field number="372" name="RefMsgType" type="STRING"/>
    <field number="373" name="SessionRejectReason" type="INT"/>
    <field number="378" name="ExecRestatementReason" type="INT"/>
    <field number="379" name="BusinessRejectRefID" type="STRING"/>
    <field number="380" name="BusinessRejectReason" type="INT"/>
    <field number="383" name="MaxMessageSize" type="INT"/>
    <field number="386" name="NoTradingSessions" type="INT"/>
    <field number="388" name="DiscretionInst" type="CHAR"/>
    <field number="389" name="DiscretionOffset" type="PRICEOFFSET"/>
    <field number="424" name="DayOrderQty" type="QTY"/>
    <field number="425" name="DayCumQty" type="QTY"/>
    <field number="426" name="DayAvgPx" type="PRICE"/>
    <field number="432" name="ExpireDate" type="LOCALMKTDATE"/>
    <field number="434" name="CxlRejResponseTo" type="CHAR">
      <value enum="1" description="CANCEL"/>
      <value enum="2" description="REPLACE"/>
    </field>
    <field number="439" name="ClearingFirm" type="STRING"/>
    <field number="440" name="ClearingAccount" type="STRING"/>
    <field number="442" name="MultiLegReportingType" type="CHAR"/>
    <field number="461" name="CFICode" type="STRING"/>
    <field number="541" name="MaturityDate" type="LOCALMKTDATE"/>
    <field number="548" name="CrossID" type="STRING"/>
    <field number="549" name="CrossType" type="STRING">
      <value enum="P" description="PRICE_IMPROVEMENT"/>
      <value enum="F" description="FACILITATION"/>
      <value enum="S" description="SOLICITATION"/>
      <value enum="C" description="CUSTOMER"/>
      <value enum="Q" description="QUALIFIED_CONTINGENT"/>
    </field>
    <field number="550" name="CrossPrioritization" type="INT"/>
    <field number="552" name="NoSides" type="INT"/>
    <field number="553" name="Username" type="STRING"/>
    <field number="554" name="Password" type="STRING"/>
    <field number="555" name="NoLegs" type="INT"/>
    <field number="564" name="LegPositionEffect" type="CHAR">
      <value enum="O" description="OPEN"/>
      <value enum="C" description="CLOSE"/>
    </field>
    <field number="566" name="LegPrice" type="PRICE"/>
    <field number="600" name="LegSymbol" type="STRING"/>
    <field number="608" name="LegCFICode" type="STRING"/>
    <field number="611" name="LegMaturityDate" type="LOCALMKTDATE"/>
    <field number="612" name="LegStrikePrice" type="PRICE"/>
    <field number="623" name="LegRatioQty" type="QTY"/>
    <field number="624" name="LegSide" type="CHAR">
      <value enum="1" description="BUY"/>
      <value enum="2" description="SELL"/>
      <value enum="5" description="SELL_SHORT"/>
      <value enum="6" description="SELL_SHORT_EXEMPT"/>
    </field>
    <field number="654" name="LegRefID" type="STRING"/>
    <field number="797" name="CopyMsgIndicator" type="BOOLEAN"/>
    <field number="810" name="UnderlyingPx" type="PRICE"/>
    <field number="879" name="UnderlyingQty" type="QTY"/>
    <field number="1083" name="DisplayWhen" type="CHAR">
      <value enum="1" description="IMMEDIATE"/>
      <value enum="2" description="EXHAUST"/>
    </field>
    <field number="1092" name="PriceProtectionScope" type="CHAR"/>
    <field number="1324" name="ListUpdateAction" type="CHAR"/>
    <field number="1506" name="SideTradeID" type="STRING"/>
    <field number="1671" name="NoPartyDetails" type="INT"/>
    <field number="1691" name="PartyDetailID" type="STRING"/>
    <field number="1693" name="PartyDetailRole" type="INT"/>
    <field number="1770" name="EntitlementRequestID" type="STRING"/>
    <field number="1772" name="NoPartyEntitlements" type="INT"/>
    <field number="1882" name="EntitlementRequestStatus" type="INT"/>
    <field number="1883" name="EntitlementStatus" type="INT"/>
    <field number="7901" name="DirectedTo" type="STRING"/>
    <field number="8020" name="DisplayRange" type="QTY"/>
    <field number="8601" name="DoNotFlash" type="INT"/>
    <field number="9043" name="AutoMatchType" type="INT"/>
    <field number="9044" name="AutoMatchPrice" type="PRICE"/>
    <field number="9076" name="StockGiveUp" type="STRING"/>
    <field number="9202" name="SpecialOrdType" type="CHAR"/>
    <field number="9203" name="ExposureFlag" type="STRING"/>
    <field number="9204" name="BrokerPercentage" type="INT"/>
    <field number="9303" name="Sweep" type="STRING"/>
    <field number="9564" name="ContraLegPositionEffect" type="CHAR"/>
    <field number="9624" name="ContraLegSide" type="CHAR"/>
    <field number="9730" name="LiquidityIndicator" type="STRING"/>
    <field number="9811" name="StockPriceDelta" type="PRICE"/>
    <field number="9861" name="BranchSeqNbr" type="STRING"/>
  </fields>
</fix>
