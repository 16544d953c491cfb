// A differential robot and its operator's RViz, as ROS 2 nodes on Fast DDS would be on the wire.
// usage: robot DOMAIN [localized]
//
// It stands in a room of 5 m by 3 m with a post in the middle, which only its lidar sees, and a low
// box, which only its depth camera sees. Its clock is years off, and it never stops by itself.
// It answers each letter on standard input with a line of its state: after `g` it has sent a goal,
// after `p` an initial pose, and after `x` messages that are cut short. `j` makes its odometry
// jump. After `m` it has sent a map, as SLAM would.
#include "wire.hpp"

#include <chrono>
#include <cmath>
#include <poll.h>
#include <unistd.h>

struct Pose {
    double x, y, yaw, z;
};

struct Disc {
    double x, y, radius;
};

const Pose START = {0.8, 1.5, 0.3, 0}, GOAL = {4.2, 1.5, -0.5, 0};
const Disc POST = {2.3, 1.5, 0.2}, BOX = {4.6, 2.6, 0.02};
const double WIDTH = 5, HEIGHT = 3, BODY_RADIUS = 0.2, LIDAR_AHEAD = 0.1;
const int BEAMS = 360;

static double now()
{
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

static Pose seen_from(Pose base, Pose pose)
{
    double x = pose.x - base.x, y = pose.y - base.y, c = cos(base.yaw), s = sin(base.yaw);
    return {c * x + s * y, c * y - s * x, pose.yaw - base.yaw, pose.z};
}

static void put_header(Cdr &cdr, const char *frame)
{
    double time = now() + 1e6;
    cdr << int32_t(time) << uint32_t(fmod(time, 1) * 1e9) << std::string(frame);
}

static void put_pose(Cdr &cdr, Pose pose)
{
    cdr << pose.x << pose.y << pose.z << 0.0 << 0.0 << sin(pose.yaw / 2) << cos(pose.yaw / 2);
}

static void put_transform(Cdr &cdr, const char *parent, const char *child, Pose pose)
{
    put_header(cdr, parent);
    put_pose(cdr << std::string(child), pose);
}

static std::string next_header(Cdr &cdr)
{
    next<std::array<uint32_t, 2>>(cdr);
    return next<std::string>(cdr);
}

static Pose next_pose(Cdr &cdr)
{
    auto numbers = next<std::array<double, 7>>(cdr);
    return {numbers[0], numbers[1], 2 * atan2(numbers[5], numbers[6]), numbers[2]};
}

static float range(Pose pose, double bearing)
{
    double x = pose.x + LIDAR_AHEAD * cos(pose.yaw), y = pose.y + LIDAR_AHEAD * sin(pose.yaw);
    double c = cos(pose.yaw + bearing), s = sin(pose.yaw + bearing);
    double wall = fmin(fabs((c > 0 ? WIDTH - x : x) / c), fabs((s > 0 ? HEIGHT - y : y) / s));
    double along = (POST.x - x) * c + (POST.y - y) * s, off = (POST.x - x) * s - (POST.y - y) * c;
    bool hits = along > 0 && fabs(off) < POST.radius;
    return float(hits ? along - sqrt(POST.radius * POST.radius - off * off) : wall);
}

static double room_at(double x, double y)
{
    return std::min({hypot(x - POST.x, y - POST.y) - POST.radius, x, y, WIDTH - x, HEIGHT - y});
}

struct Robot {
    Node node;
    bool is_localized;
    const char *TF = "tf2_msgs::msg::dds_::TFMessage_";
    fast::DataWriter
        *odom = node.advertise("rt/tug/odom", "nav_msgs::msg::dds_::Odometry_", RELIABLE),
        *scan = node.advertise("rt/tug/scan", "sensor_msgs::msg::dds_::LaserScan_", BEST_EFFORT),
        *cloud =
            node.advertise("rt/tug/points", "sensor_msgs::msg::dds_::PointCloud2_", BEST_EFFORT),
        *tf = node.advertise("rt/tf", TF, RELIABLE),
        *tf_static = node.advertise("rt/tf_static", TF, LATCHED),
        *map = node.advertise("rt/map", "nav_msgs::msg::dds_::OccupancyGrid_", LATCHED),
        *goal =
            node.advertise("rt/tug/goal_pose", "geometry_msgs::msg::dds_::PoseStamped_", RELIABLE),
        *initial = node.advertise("rt/tug/initialpose",
                                  "geometry_msgs::msg::dds_::PoseWithCovarianceStamped_", RELIABLE);
    fast::DataReader *cmd_vel =
                         node.subscribe("rt/tug/cmd_vel",
                                        is_localized ? "geometry_msgs::msg::dds_::TwistStamped_"
                                                     : "geometry_msgs::msg::dds_::Twist_",
                                        RELIABLE),
                     *plan = node.subscribe("rt/tug/plan", "nav_msgs::msg::dds_::Path_", RELIABLE),
                     *costmap = node.subscribe("rt/tug/global_costmap/costmap",
                                               "nav_msgs::msg::dds_::OccupancyGrid_", LATCHED),
                     *tf_in = node.subscribe("rt/tf", TF, RELIABLE);

    Pose pose = START, odom_origin = START, plan_end = {}, odom_frame = {};
    double speed = 0, turn_rate = 0, least_gap = INFINITY;
    int post_cells = 0, box_cells = 0;

    // The lidar faces backwards, on a mast that is turned a quarter.
    void publish_mounts()
    {
        write(tf_static, [](Cdr &cdr) {
            put_transform(cdr << uint32_t(3), "base_link", "mast", {0, 0, M_PI / 2, 0.2});
            put_transform(cdr, "mast", "laser", {0, -LIDAR_AHEAD, M_PI / 2, 0.1});
            put_transform(cdr, "base_link", "camera", {0, 0, 0, 0.5});
        });
    }

    void move(double seconds)
    {
        read_all(cmd_vel, [&](Cdr &cdr) {
            if (is_localized)
                next_header(cdr);
            auto twist = next<std::array<double, 6>>(cdr);
            speed = twist[0];
            turn_rate = twist[5];
        });
        pose.x += speed * seconds * cos(pose.yaw + turn_rate * seconds / 2);
        pose.y += speed * seconds * sin(pose.yaw + turn_rate * seconds / 2);
        pose.yaw += turn_rate * seconds;
        least_gap = fmin(least_gap, room_at(pose.x, pose.y) - BODY_RADIUS);
        write(odom, [&](Cdr &cdr) {
            put_header(cdr, "odom");
            put_pose(cdr << std::string("base_link"), seen_from(odom_origin, pose));
            cdr << std::array<double, 36>{} << std::array<double, 6>{speed, 0, 0, 0, 0, turn_rate}
                << std::array<double, 36>{};
        });
    }

    void sense()
    {
        write(scan, [&](Cdr &cdr) {
            const double step = 2 * M_PI / BEAMS;
            put_header(cdr, "laser");
            cdr << float(-M_PI) << float(M_PI - step) << float(step) << 0.F << 0.1F << 0.05F
                << 12.F;
            cdr << uint32_t(BEAMS);
            for (int i = 0; i < BEAMS; i++)
                cdr << range(pose, i * step);
            cdr << uint32_t(0);
        });
        write(cloud, [&](Cdr &cdr) {
            Pose box = seen_from(pose, {BOX.x, BOX.y, 0, 0});
            put_header(cdr, "camera");
            cdr << uint32_t(1) << uint32_t(1) << uint32_t(3);
            for (uint32_t axis = 0; axis < 3; axis++)
                cdr << std::string(1, char('x' + axis)) << 4 * axis << uint8_t(7) << uint32_t(1);
            cdr << false << uint32_t(16) << uint32_t(16) << uint32_t(16);
            cdr << float(box.x) << float(box.y) << -0.35F << 0.F << true;
        });
        write(tf, [&](Cdr &cdr) {
            cdr << uint32_t(1 + is_localized);
            put_transform(cdr, "odom", "base_link", seen_from(odom_origin, pose));
            if (is_localized)
                put_transform(cdr, "map", "odom", odom_origin);
        });
    }

    // The walls and the post, in cells that line up with no round number.
    void publish_map()
    {
        const uint32_t width = 90, height = 57;
        const double size = 0.06;
        const Pose origin = {-0.213, -0.207, 0, 0};
        write(map, [&](Cdr &cdr) {
            put_header(cdr, "map");
            cdr << std::array<uint32_t, 2>{} << float(size) << width << height;
            put_pose(cdr, origin);
            cdr << width * height;
            for (uint32_t row = 0; row < height; row++)
                for (uint32_t column = 0; column < width; column++) {
                    double x = origin.x + (column + 0.5) * size, y = origin.y + (row + 0.5) * size;
                    cdr << int8_t(room_at(x, y) < 0 ? 100 : 0);
                }
        });
    }

    void read_costmap(Cdr &cdr)
    {
        next_header(cdr);
        next<std::array<uint32_t, 2>>(cdr);
        double resolution = next<float>(cdr);
        uint32_t width = next<std::array<uint32_t, 2>>(cdr)[0];
        Pose origin = next_pose(cdr);
        post_cells = box_cells = 0;
        for (uint32_t count = next<uint32_t>(cdr), i = 0; i < count; i++) {
            bool is_lethal = next<int8_t>(cdr) == 100;
            double x = origin.x + (i % width + 0.5) * resolution;
            double y = origin.y + (i / width + 0.5) * resolution;
            post_cells += is_lethal && hypot(x - POST.x, y - POST.y) < POST.radius + 0.1;
            box_cells += is_lethal && hypot(x - BOX.x, y - BOX.y) < BOX.radius + 0.1;
        }
    }

    void watch()
    {
        read_all(costmap, [&](Cdr &cdr) { read_costmap(cdr); });
        read_all(plan, [&](Cdr &cdr) {
            next_header(cdr);
            for (uint32_t left = next<uint32_t>(cdr); left > 0; left--)
                if (next_header(cdr) == "map")
                    plan_end = next_pose(cdr);
        });
        read_all(tf_in, [&](Cdr &cdr) {
            next<uint32_t>(cdr);
            if (next_header(cdr) == "map" && next<std::string>(cdr) == "odom")
                odom_frame = next_pose(cdr);
        });
    }

    void answer(char letter)
    {
        if (letter == 'g')
            write(goal, [](Cdr &cdr) {
                put_header(cdr, "map");
                put_pose(cdr, GOAL);
            });
        if (letter == 'j')
            odom_origin.x += 1000;
        if (letter == 'm')
            publish_map();
        if (letter == 'x')
            for (auto writer : {goal, odom, scan})
                write(writer, [](Cdr &cdr) { put_header(cdr, "map"); });
        if (letter == 'p')
            write(initial, [&](Cdr &cdr) {
                put_header(cdr, "map");
                put_pose(cdr, pose);
                cdr << std::array<double, 36>{0.25};
            });
        for (Pose shown : {pose, plan_end, odom_frame})
            printf("%f %f %f ", shown.x, shown.y, shown.yaw);
        printf("%g %f %d %d\n", fabs(speed) + fabs(turn_rate), least_gap, post_cells, box_cells);
        fflush(stdout);
    }
};

int main(int count, char **words)
{
    const double period = 0.02;
    if (count < 2)
        return EXIT_FAILURE;
    Robot robot{Node(uint32_t(atoi(words[1]))), count > 2};
    robot.publish_mounts();
    for (uint64_t step = 0;; step++) {
        double due = now() + period;
        robot.move(period);
        if (step % 5 == 0)
            robot.sense();
        robot.watch();
        for (pollfd input = {STDIN_FILENO, POLLIN, 0}; poll(&input, 1, 0) > 0;) {
            char letter;
            if (read(STDIN_FILENO, &letter, 1) != 1)
                _exit(EXIT_SUCCESS);
            robot.answer(letter);
        }
        usleep(useconds_t(fmax(due - now(), 0) * 1e6));
    }
}
