// Topics on Fast DDS, confined to 127.0.0.1. Messages are written field by field with Fast CDR, so
// they owe nothing to the driver's IDL.
#pragma once

#include <fastcdr/Cdr.h>
#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

namespace fast = eprosima::fastdds::dds;
namespace rtps = eprosima::fastrtps::rtps;
using eprosima::fastcdr::Cdr;

// A sample is the function that writes, or reads, its fields.
using Fields = std::function<void(Cdr &)>;

struct Type : fast::TopicDataType {
    explicit Type(const std::string &name)
    {
        setName(name.c_str());
        m_typeSize = 1 << 16;
        m_isGetKeyDefined = false;
        auto_fill_type_object(false);
        auto_fill_type_information(false);
    }

    bool serialize(void *fields, rtps::SerializedPayload_t *payload) override
    {
        eprosima::fastcdr::FastBuffer buffer((char *)payload->data, payload->max_size);
        Cdr cdr(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
        cdr.serialize_encapsulation();
        (*(Fields *)fields)(cdr);
        payload->length = (uint32_t)cdr.getSerializedDataLength();
        return true;
    }

    bool deserialize(rtps::SerializedPayload_t *payload, void *fields) override
    {
        eprosima::fastcdr::FastBuffer buffer((char *)payload->data, payload->length);
        Cdr cdr(buffer, Cdr::DEFAULT_ENDIAN, Cdr::DDS_CDR);
        cdr.read_encapsulation();
        (*(Fields *)fields)(cdr);
        return true;
    }

    std::function<uint32_t()> getSerializedSizeProvider(void *) override
    {
        return [this] { return m_typeSize; };
    }

    void *createData() override
    {
        return new Fields;
    }

    void deleteData(void *fields) override
    {
        delete (Fields *)fields;
    }

    bool getKey(void *, rtps::InstanceHandle_t *, bool) override
    {
        return false;
    }
};

enum Delivery { BEST_EFFORT, RELIABLE, LATCHED };

class Node
{
  public:
    // The built-in transports would bring shared memory and every interface. Naming a unicast
    // locator and a peer is what leaves multicast out of discovery.
    explicit Node(uint32_t domain)
    {
        auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
        udp->interfaceWhiteList = {"127.0.0.1"};
        rtps::Locator_t loopback;
        rtps::IPLocator::setIPv4(loopback, 127, 0, 0, 1);
        fast::DomainParticipantQos qos;
        qos.transport().use_builtin_transports = false;
        qos.transport().user_transports = {udp};
        qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(loopback);
        qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
        qos.wire_protocol().default_unicast_locator_list.push_back(loopback);
        participant =
            fast::DomainParticipantFactory::get_instance()->create_participant(domain, qos);
        if (!participant)
            throw std::runtime_error("cannot create a participant");
        publisher = participant->create_publisher(fast::PUBLISHER_QOS_DEFAULT);
        subscriber = participant->create_subscriber(fast::SUBSCRIBER_QOS_DEFAULT);
    }

    fast::DataWriter *advertise(const char *name, const char *type, Delivery delivery)
    {
        return publisher->create_datawriter(topic(name, type), qos<fast::DataWriterQos>(delivery));
    }

    fast::DataReader *subscribe(const char *name, const char *type, Delivery delivery)
    {
        return subscriber->create_datareader(topic(name, type), qos<fast::DataReaderQos>(delivery));
    }

  private:
    fast::Topic *topic(const char *name, const char *type)
    {
        if (participant->find_type(type).empty())
            participant->register_type(fast::TypeSupport(new Type(type)));
        if (auto known = participant->lookup_topicdescription(name))
            return static_cast<fast::Topic *>(known);
        return participant->create_topic(name, type, fast::TOPIC_QOS_DEFAULT);
    }

    template <typename Qos> static Qos qos(Delivery delivery)
    {
        Qos made;
        made.reliability().kind = delivery == BEST_EFFORT ? fast::BEST_EFFORT_RELIABILITY_QOS
                                                          : fast::RELIABLE_RELIABILITY_QOS;
        made.durability().kind = delivery == LATCHED ? fast::TRANSIENT_LOCAL_DURABILITY_QOS
                                                     : fast::VOLATILE_DURABILITY_QOS;
        made.history().depth = 5;
        made.endpoint().history_memory_policy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
        made.data_sharing().off();
        return made;
    }

    fast::DomainParticipant *participant;
    fast::Publisher *publisher;
    fast::Subscriber *subscriber;
};

inline void write(fast::DataWriter *writer, Fields fields)
{
    writer->write(&fields);
}

inline void read_all(fast::DataReader *reader, Fields fields)
{
    fast::SampleInfo info;
    while (reader->take_next_sample(&fields, &info) == ReturnCode_t::RETCODE_OK) {
    }
}

template <typename Value> Value next(Cdr &cdr)
{
    Value value;
    cdr >> value;
    return value;
}
