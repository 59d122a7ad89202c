// Gazebo's topics as lines of text:  relay WORLD ROBOT...
//
//   out  odom ROBOT SEC NSEC X Y Z QX QY QZ QW VX VY VZ WX WY WZ
//   in   cmd_vel ROBOT VX VY VZ WX WY WZ
//   in   step ITERATIONS           (Gazebo pauses after them)
//   out  ready                     (once all robots listen to their cmd_vel)

#include <gz/msgs/boolean.pb.h>
#include <gz/msgs/odometry.pb.h>
#include <gz/msgs/twist.pb.h>
#include <gz/msgs/world_control.pb.h>

#include <chrono>
#include <cstdio>
#include <gz/transport/Node.hh>
#include <iostream>
#include <map>
#include <thread>

namespace {

void print(const std::string& robot, const gz::msgs::Odometry& odometry) {
  const auto& stamp = odometry.header().stamp();
  const auto& at = odometry.pose().position();
  const auto& turn = odometry.pose().orientation();
  const auto& linear = odometry.twist().linear();
  const auto& angular = odometry.twist().angular();
  std::printf("odom %s %ld %d %.5f %.5f %.5f %g %g %g %g %g %g %g %g %g %g\n", robot.c_str(),
              static_cast<long>(stamp.sec()), stamp.nsec(), at.x(), at.y(), at.z(), turn.x(),
              turn.y(), turn.z(), turn.w(), linear.x(), linear.y(), linear.z(), angular.x(),
              angular.y(), angular.z());
  std::fflush(stdout);
}

void read(gz::msgs::Vector3d* vector) {
  double x, y, z;
  std::cin >> x >> y >> z;
  vector->set_x(x);
  vector->set_y(y);
  vector->set_z(z);
}

}  // namespace

int main(int count, char** arguments) {
  gz::transport::Node node;
  const std::string control = std::string("/world/") + arguments[1] + "/control";
  std::map<std::string, gz::transport::Node::Publisher> commands;
  for (int index = 2; index < count; ++index) {
    const std::string robot = arguments[index];
    std::function<void(const gz::msgs::Odometry&)> on_odometry =
        [robot](const gz::msgs::Odometry& odometry) { print(robot, odometry); };
    node.Subscribe("/" + robot + "/odom", on_odometry);
    commands[robot] = node.Advertise<gz::msgs::Twist>("/" + robot + "/cmd_vel");
  }
  for (const auto& [robot, publisher] : commands) {
    while (!publisher.HasConnections()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  std::puts("ready");
  std::fflush(stdout);

  for (std::string word; std::cin >> word;) {
    if (word == "cmd_vel") {
      gz::msgs::Twist twist;
      std::cin >> word;
      read(twist.mutable_linear());
      read(twist.mutable_angular());
      commands.at(word).Publish(twist);
    } else {
      unsigned iterations;
      std::cin >> iterations;
      gz::msgs::WorldControl request;
      request.set_pause(true);
      request.set_multi_step(iterations);
      gz::msgs::Boolean reply;
      bool is_done;
      node.Request(control, request, 10000, reply, is_done);
    }
  }
}
